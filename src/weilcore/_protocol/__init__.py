"""The verification protocol of the paper's §10, in balls."""
