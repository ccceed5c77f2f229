#include "primes/sublinear/long_side.hpp"

#include <cmath>
#include <numeric>

namespace weilcore::sublinear {
namespace {

// Turning a leaf's moments into power sums takes as long as summing this many points.
constexpr double points_in_a_leaf = 28;
constexpr double most_table_bytes = 160 << 20;
constexpr slong most_pieces = 1024, longest_loose_piece = 1024;

// The share of the odd numbers near n that have a weight.
double density(bool dense, ulong n) { return dense ? 0.4 : 2 / std::log(double(n)); }

// Makes room for a leaf's rows in a band, and returns where they start.
uint16_t* open_leaf(Selection& band, slong most_rows) {
    const size_t used = band.ends.empty() ? 0 : band.ends.back();
    if (band.rows.size() <= used + most_rows) band.rows.resize(used + used / 4 + most_rows + 1);
    return &band.rows[used];
}

void close_leaf(Selection& band, const uint16_t* end) {
    band.ends.push_back(uint32_t(end - band.rows.data()));
}

} // namespace

// Costs are in cycles for each odd number.
std::optional<TreeParameters> choose_leaves(const Identity& identity, bool dense, ulong first,
                                            double segment_width) {
    const slong octave = FLINT_BIT_COUNT(first) - 1;
    const double share = density(dense, first), odd_numbers = std::ldexp(1, octave - 1);
    const double point = 0.004 * std::pow(double(identity.accuracy), 2) + 800;
    double least = share * point;
    std::optional<TreeParameters> best;
    for (slong level = min_leaf_level; level <= std::min(max_leaf_level, octave - 4); level++) {
        const TreeParameters tree(octave, level,
                                  {order_for(identity, std::ldexp(1, level - octave))});
        const double lanes = double(LeafTable::lane_count(tree)), rows = std::ldexp(1, level - 1);
        if (8 * rows * lanes > most_table_bytes) break;
        const double leaves = std::max(2 / segment_width, 1 / segment_width + 1 / rows);
        const double cost =
            lanes * (0.3 * share + 40 * rows / odd_numbers + 1.5 * rows * leaves / 512) +
            leaves * points_in_a_leaf * point;
        if (cost < least) least = cost, best = tree;
    }
    return best;
}

LongSide::LongSide(const ThreadPool& pool, const Divisors* divisors, std::vector<ulong> cuts,
                   const Leaves* leaves)
    : pool_(pool), cuts_(std::move(cuts)), leaves_(leaves), listed_(cuts_.front()) {
    const ulong first = cuts_.front() + 1, last = cuts_.back();
    if (leaves) {
        require(first >> leaves->parameters.octave, "sublinear sums: leaves below their octave");
        batch_.resize(leaves->table.bands());
    }
    if (divisors) {
        sieve_.emplace(*divisors, first, last);
        return;
    }
    primes_.jump_to(first, last);
    prime_ = primes_.next_prime();
    proper_powers_ = odd_prime_powers(first, last, 2);
    std::reverse(proper_powers_.begin(), proper_powers_.end());
    // An exponent is at most 40, and the least common multiple of 1..40 is below 2^53.
    for (const PrimePower& power : proper_powers_) scale_ = std::lcm(scale_, power.exponent);
}

ulong LongSide::reach() const {
    if (!leaves_) return 0;
    ulong widest = 0;
    for (size_t i = 1; i < cuts_.size(); i++) widest = std::max(widest, cuts_[i] - cuts_[i - 1]);
    return std::min(widest, ulong(1) << leaves_->parameters.leaf_level);
}

// With t = h/X, the series is cut at the order J, and rounding lowers moment k by at most
// t^J anchor^k for each unit of mass. The coefficients below J add up to binom(size + J - 1, J -
// 1).
Mag LongSide::leaf_error(ulong size) const {
    Mag error, ratio;
    if (!leaves_) return error;
    const TreeParameters& tree = leaves_->parameters;
    mag_set_ui_2exp_si(ratio, 1, tree.leaf_level - tree.octave);
    mag_pow_ui(error, ratio, tree.orders[0]);
    mag_mul(error, error, coefficient_bound(size + 1, tree.orders[0] - 1));
    mag_add(error, error, tail_bound(size, tree.orders[0], ratio));
    return error;
}

void LongSide::list_coefficients(const Piece& piece) {
    ulong n = piece.first;
    sieve_->read(piece.count, [&](const int16_t* values, slong count) {
        for (slong i = 0; i < count; i++, n += 2)
            if (values[i]) loose_.push_back({n, values[i]}), mass_ += std::abs(values[i]);
    });
}

void LongSide::list_primes(const Piece& piece) {
    for (; prime_ < piece.first + 2 * piece.count; prime_ = primes_.next_prime())
        loose_.push_back({prime_, slong(scale_)}), mass_++;
}

// A row is taken |g| times. No band may give a leaf more rows than it has, or the table's sums
// could overflow, so what does not fit is loose.
void LongSide::select_coefficients(const Piece& piece) {
    const slong width = leaves_->table.rows_per_band();
    uint16_t negative[band_rows + 1];
    slong done = 0;
    for (Selection& band : batch_) {
        uint16_t* const positive = open_leaf(band, 2 * width);
        slong row = 0, plus = 0, minus = 0, large = 0;
        struct {
            uint16_t row;
            int16_t value;
        } repeated[band_rows + 1];
        sieve_->read(std::min(width, piece.count - done), [&](const int16_t* values, slong count) {
            for (slong i = 0; i < count; i++, row++) {
                const int value = values[i];
                positive[plus] = negative[minus] = uint16_t(row);
                repeated[large] = {uint16_t(row), int16_t(value)};
                plus += value > 0, minus += value < 0, large += unsigned(value + 1) > 2;
            }
        });
        for (slong i = 0; i < large; i++) {
            const auto [at, value] = repeated[i];
            const slong more = std::abs(value) - 1;
            slong& used = value > 0 ? plus : minus;
            if (used + more <= width) {
                std::fill_n((value > 0 ? positive : negative) + used, more, at);
                used += more;
            } else {
                loose_.push_back({piece.first + 2 * (done + at), value > 0 ? more : -more});
                mass_ += more;
            }
        }
        close_leaf(band, positive + plus);
        close_leaf(band, std::copy_n(negative, minus, positive + plus));
        mass_ += plus + minus;
        done += row;
    }
}

void LongSide::select_primes(const Piece& piece) {
    const ulong width = 2 * leaves_->table.rows_per_band(), end = piece.first + 2 * piece.count;
    ulong start = piece.first, prime = prime_;
    for (Selection& band : batch_) {
        uint16_t *const first = open_leaf(band, width / 2), *row = first;
        for (const ulong stop = std::min(end, start + width); prime < stop;
             prime = primes_.next_prime())
            *row++ = uint16_t((prime - start) / 2);
        close_leaf(band, row);
        mass_ += row - first;
        start += width;
    }
    prime_ = prime;
}

void LongSide::fill() {
    pieces_.clear(), loose_.clear();
    next_piece_ = next_loose_ = 0;
    for (Selection& band : batch_) band.ends.clear();
    const slong longest =
        leaves_ ? slong(1) << (leaves_->parameters.leaf_level - 1) : longest_loose_piece;
    const slong most = leaves_ ? LeafTable::leaves_per_batch(leaves_->parameters) : most_pieces;
    const slong shortest = slong(points_in_a_leaf / density(bool(sieve_), listed_));
    slong leaves = 0;
    while (length(pieces_) < most && segment_ + 1 < length(cuts_)) {
        pool_.check();
        const slong left = odd_count(listed_ + 1, cuts_[segment_ + 1]);
        Piece piece{(listed_ + 1) | 1, std::min(left, longest), -1, 0, left <= longest};
        listed_ = piece.ends_segment ? cuts_[++segment_] : piece.first + 2 * piece.count - 1;
        if (leaves_ && piece.count >= shortest) {
            piece.leaf = leaves;
            leaves += sieve_ ? 2 : 1;
            sieve_ ? select_coefficients(piece) : select_primes(piece);
        } else {
            sieve_ ? list_coefficients(piece) : list_primes(piece);
        }
        for (auto& powers = proper_powers_; !powers.empty() && powers.back().n <= listed_;
             powers.pop_back())
            loose_.push_back({powers.back().n, slong(scale_) / powers.back().exponent}), mass_++;
        piece.loose_end = length(loose_);
        pieces_.push_back(piece);
    }
    if (leaves) leaves_->table.sum(pool_, tiles_, batch_);
}

// The table has the powers of half the distance from the anchor.
void LongSide::add_leaf(PowerSums& sums, const Piece& piece) {
    const slong level = leaves_->parameters.leaf_level;
    leaf_.reset(std::min(leaves_->parameters.orders[0], sums.order()));
    for (slong negative = 0; negative <= bool(sieve_); negative++) {
        const Limbs node = leaves_->table.node(tiles_, piece.leaf + negative);
        for (slong k = 0; k < leaf_.order(); k++) {
            const slong limbs = (k + field_bits(level, k)) / 64 + 1;
            mp_limb_t* const field = mpz_limbs_write(scratch_, limbs);
            std::fill_n(field, limbs, 0);
            copy_bits(field, k, node.data(), field_start(level, k), field_bits(level, k));
            mpz_limbs_finish(scratch_, limbs);
            (negative ? mpz_submul_ui : mpz_addmul_ui)(leaf_[k], scratch_, scale_);
        }
    }
    leaf_.from_moments(pool_, piece.first, sums.order());
    sums.add(leaf_);
}

Hull LongSide::next(PowerSums& sums) {
    sums.reset(sums.order());
    for (Hull hull;;) {
        if (next_piece_ == length(pieces_)) fill();
        const Piece& piece = pieces_.at(next_piece_++);
        if (piece.leaf >= 0) {
            add_leaf(sums, piece);
            const ulong radius = 2 * (piece.count - 1);
            hull.include({piece.first - radius, piece.first + radius});
        }
        for (; next_loose_ < piece.loose_end; next_loose_++) {
            const auto [n, weight] = loose_[next_loose_];
            mpz_set_si(scratch_, weight);
            sums.add_point(scratch_, n);
            hull.include({n, n});
        }
        pool_.check();
        if (piece.ends_segment) return hull;
    }
}

} // namespace weilcore::sublinear
