// A cell is cut into four, and so on down. Pairs from two different parts form rectangles, and in
// the lowest parts each short factor is a rectangle of its own. A deeper rectangle lies nearer to
// x, so it needs fewer power sums. On the way up, `extend` supplies the rest.
#include "primes/sublinear/cell.hpp"

#include <cmath>

namespace weilcore::sublinear {
namespace {

constexpr slong arity = 4;
// A part is cut further if it has more steps and leaves than this.
constexpr double most_work = 32;

struct Point {
    ulong n;
    slong weight;
    ulong logarithm_of;
};

// The sums of one node, and what has been found so far at its depth.
struct Level {
    slong order;
    PowerSums shorts[2], longs; // the short side with a logarithm in its weights, and without
    Hull short_hull, long_hull;
    PowerSums triangles[2];
    Hull triangle_hull;
    Mag ratio; // of radius to centre: the largest in any truncation
};

class Cell {
public:
    Cell(const ThreadPool& pool, const Identity& identity, const Divisors& divisors, Kind kind,
         ulong first, ulong last, const LongSide::Leaves* leaves)
        : pool_(pool), identity_(identity), kind_(kind), first_(first), last_(last),
          weights_(kind == Kind::short_m ? 2 : 1), log_bits_(identity.accuracy + 4) {
        list_points(divisors);
        choose_depth(leaves);
        long_side_.emplace(pool, kind == Kind::short_q ? &divisors : nullptr, cuts(), leaves);
        choose_orders();
    }

    Record record();

private:
    // The first short factor of a lowest part.
    ulong part_start(slong part) const {
        return first_ + ulong(__uint128_t(last_ - first_ + 1) * part / parts_);
    }

    void list_points(const Divisors& divisors);
    void choose_depth(const LongSide::Leaves* leaves);
    std::vector<ulong> cuts() const;
    void choose_orders();

    void add_segment(Level& level);
    void add_point(Level& level, const Point& point);
    void sum_steps(Level& level, slong part);
    void sum_node(slong depth, slong index);
    void truncate(Level& level, PowerSums& sums, Hull hull, slong order);
    Block block(PowerSums& sums, Hull hull, slong weight, ulong scale, const Mag& error) const;

    const ThreadPool& pool_;
    const Identity& identity_;
    const Kind kind_;
    const ulong first_, last_;
    const slong weights_, log_bits_;

    std::vector<Point> points_; // those not yet summed, ascending
    ulong short_mass_ = 0;      // without the logarithms
    slong parts_ = 1;
    std::vector<Level> levels_; // from the top down
    std::optional<LongSide> long_side_;

    PowerSums segment_;
    LongInteger weight_;
};

void Cell::list_points(const Divisors& divisors) {
    if (kind_ == Kind::short_q) {
        for (const PrimePower& q : odd_prime_powers(first_, last_))
            points_.push_back({q.n, 1, q.prime});
    } else {
        ulong m = first_ | 1;
        CoefficientSieve(divisors, first_, last_)
            .read(odd_count(first_, last_), [&](const int16_t* values, slong count) {
                for (slong i = 0; i < count; i++, m += 2)
                    if (values[i]) points_.push_back({m, values[i], m});
            });
    }
    for (const Point& point : points_) short_mass_ += std::abs(point.weight);
}

void Cell::choose_depth(const LongSide::Leaves* leaves) {
    double work = double(points_.size());
    if (leaves)
        work += std::ldexp(double(identity_.x / first_ - long_floor(identity_, kind_, last_)),
                           -leaves->parameters.leaf_level);
    levels_.resize(1);
    for (; work > most_work && ulong(parts_ * arity) <= last_ - first_ + 1; work /= arity) {
        parts_ *= arity;
        levels_.emplace_back();
    }
}

// In the order of `sum_steps`: x/w for each point, and the end of each lowest part.
std::vector<ulong> Cell::cuts() const {
    std::vector<ulong> cuts{long_floor(identity_, kind_, last_)};
    auto point = points_.rbegin();
    for (slong part = parts_; part--;) {
        for (const ulong start = part_start(part); point != points_.rend() && point->n >= start;)
            cuts.push_back(identity_.x / point++->n);
        cuts.push_back(identity_.x / part_start(part));
    }
    return cuts;
}

void Cell::choose_orders() {
    const double reach = double(long_side_->reach()) / double(long_floor(identity_, kind_, last_));
    double width = double(last_ - first_ + 1);
    for (Level& level : levels_) {
        level.order = order_for(identity_, (std::ceil(width) / double(first_) + reach) / 2);
        for (slong j = 0; j < weights_; j++) level.triangles[j].reset(level.order);
        width /= arity;
    }
    segment_.reset(levels_.back().order);
}

// The points that have been summed are too large for this segment.
void Cell::add_segment(Level& level) {
    const Hull hull = long_side_->next(segment_);
    if (hull.empty()) return;
    if (!level.short_hull.empty())
        for (slong j = 0; j < weights_; j++)
            level.triangles[j].subtract_product(level.shorts[j], segment_);
    level.longs.add(segment_);
    level.long_hull.include(hull);
}

// The logarithm is rounded to a multiple of 2^-log_bits, with an error of at most two such units.
void Cell::add_point(Level& level, const Point& point) {
    Ball logarithm;
    Integer rounded;
    arb_log_ui(logarithm, point.logarithm_of, log_bits_ + 12);
    require(mag_cmp_2exp_si(arb_radref(logarithm), -log_bits_) <= 0, "sublinear sums: a wide log");
    arf_get_fmpz_fixed_si(rounded, arb_midref(logarithm), -log_bits_);
    fmpz_get_mpz(weight_, rounded);
    mpz_mul_si(weight_, weight_, point.weight);
    level.shorts[0].add_point(weight_, point.n);
    if (weights_ == 2) {
        mpz_set_si(weight_, point.weight);
        level.shorts[1].add_point(weight_, point.n);
    }
    level.short_hull.include({point.n, point.n});
}

// The triangle of a lowest part is all of its pairs, less those beyond x. That is exact, and it
// costs nothing at a step that no long factor follows.
void Cell::sum_steps(Level& level, slong part) {
    for (const ulong start = part_start(part); !points_.empty() && points_.back().n >= start;) {
        add_segment(level);
        add_point(level, points_.back());
        points_.pop_back();
    }
    add_segment(level);
    for (slong j = 0; j < weights_; j++)
        level.triangles[j].add_product(level.shorts[j], level.longs);
}

void Cell::truncate(Level& level, PowerSums& sums, Hull hull, slong order) {
    if (hull.empty()) return sums.reset(order);
    mag_max(level.ratio, level.ratio, quotient(hull.radius(), hull.centre()));
    if (order > sums.order()) sums.extend(pool_, hull.centre(), order);
}

// The long factor ascends, so the short one descends.
void Cell::sum_node(slong depth, slong index) {
    Level& level = levels_[depth];
    for (slong j = 0; j < weights_; j++) level.shorts[j].reset(level.order);
    level.longs.reset(level.order);
    level.short_hull = level.long_hull = {};
    if (depth + 1 == length(levels_))
        sum_steps(level, index);
    else
        for (slong i = arity; i--;) {
            sum_node(depth + 1, arity * index + i);
            Level& child = levels_[depth + 1];
            for (slong j = 0; j < weights_; j++) {
                truncate(child, child.shorts[j], child.short_hull, level.order);
                level.triangles[j].add_product(child.shorts[j], level.longs);
                level.shorts[j].add(child.shorts[j]);
            }
            truncate(child, child.longs, child.long_hull, level.order);
            level.longs.add(child.longs);
            level.short_hull.include(child.short_hull);
            level.long_hull.include(child.long_hull);
        }

    // A rectangle's hull ends at x or before, and starts at (a - r)(b - r') - 2 r r' for sides of
    // centres a, b and radii r, r'.
    const Hull shorts = level.short_hull, longs = level.long_hull;
    if (shorts.empty() || longs.empty()) return;
    const ulong x = identity_.x;
    const ulong low = std::min(x, shorts.low * longs.low - 2 * shorts.radius() * longs.radius());
    level.triangle_hull.include({low - (x - low) % 2, x});
}

// The term of moment k is at most about binom(size + k - 1, k) ratio^k, which sets its precision.
Block Cell::block(PowerSums& sums, Hull hull, slong weight, ulong scale, const Mag& error) const {
    Block block;
    if (hull.empty()) return block;
    block.anchor = hull.centre();
    block.error = error;
    sums.to_moments(pool_, block.anchor);
    const double ratio = double(hull.radius() + 1) / double(block.anchor);
    double bits = double(identity_.accuracy + 16);
    Integer moment, divisor;
    fmpz_set_ui(divisor, scale);
    for (slong k = 0; k < sums.order(); k++) {
        Ball& ball = block.moments.emplace_back();
        fmpz_set_mpz(moment, sums[k]);
        arb_fmpz_div_fmpz(ball, moment, divisor, slong(std::max(bits, 32.0)));
        if (weight == 0) arb_mul_2exp_si(ball, ball, -log_bits_);
        fmpz_mul_ui(divisor, divisor, block.anchor);
        bits += std::log2(ratio * double(identity_.size + k) / double(k + 1));
    }
    return block;
}

Record Cell::record() {
    sum_node(0, 0);
    for (slong depth = length(levels_) - 1; depth > 0; depth--) {
        Level &child = levels_[depth], &level = levels_[depth - 1];
        for (slong j = 0; j < weights_; j++) {
            truncate(child, child.triangles[j], child.triangle_hull, level.order);
            level.triangles[j].add(child.triangles[j]);
        }
        level.triangle_hull.include(child.triangle_hull);
    }
    Level& top = levels_[0];
    truncate(top, top.shorts[0], top.short_hull, top.order);
    truncate(top, top.longs, top.long_hull, top.order);
    truncate(top, top.triangles[0], top.triangle_hull, top.order);

    // eta is the relative error of a side: its logarithms, its leaves, and one truncation at each
    // depth. Points and centres are within a factor 4 of their block's anchor, so z^(-s) is at most
    // 16 times as large there.
    Mag eta = long_side_->leaf_error(identity_.size), term;
    mag_add_ui_2exp_si(eta, eta, 1, 1 - log_bits_);
    for (const Level& level : levels_)
        mag_add(eta, eta, tail_bound(identity_.size, level.order, level.ratio));
    require(mag_cmp_2exp_si(top.ratio, -2) <= 0, "sublinear sums: a cell is too wide");
    Mag short_error, long_error, triangle_error;
    const ulong log_bound = FLINT_BIT_COUNT(last_);
    mag_mul_ui(short_error, eta, 16 * short_mass_ * log_bound);
    mag_mul_ui(long_error, eta, 16 * long_side_->mass());
    mag_add_ui(term, eta, 3);
    mag_mul_ui(term, term, long_side_->mass());
    mag_mul(triangle_error, short_error, term);

    const slong plain = weights_ - 1;
    const ulong scale = long_side_->scale();
    Record record{kind_, first_, last_, 1, 1, {}};
    record.blocks.push_back(block(top.shorts[plain], top.short_hull, plain, 1, short_error));
    record.blocks.push_back(block(top.longs, top.long_hull, 1, scale, long_error));
    for (slong j = weights_; j--;)
        record.blocks.push_back(
            block(top.triangles[j], top.triangle_hull, j, scale, triangle_error));
    return record;
}

} // namespace

ulong long_floor(const Identity& identity, Kind kind, ulong last) {
    return std::max(identity.x / (last + 1), kind == Kind::short_m ? identity.split : 0);
}

Record sum_cell(const ThreadPool& pool, const Identity& identity, const Divisors& divisors,
                Kind kind, ulong first, ulong last, const LongSide::Leaves* leaves) {
    return Cell(pool, identity, divisors, kind, first, last, leaves).record();
}

} // namespace weilcore::sublinear
