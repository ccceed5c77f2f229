"""What every layer shares: errors, precision, argument checks, conversion and text."""
