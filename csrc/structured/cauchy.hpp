// Products of a Cauchy matrix with vectors of balls, in quasi-linear time.
#pragma once

#include "base/thread_pool.hpp"
#include "structured/nodes.hpp"

namespace weilcore {

// The vector y with the entries left_k right_k.
struct Product {
    const Vector *left, *right;
};

// Each of `left` times each of `right`, in lexicographic order.
std::vector<Product> products(const std::vector<const Vector*>& left,
                              const std::vector<const Vector*>& right);

// Takes a part of one input's sum at one target, and may change it. The parts come in a fixed
// order. Calls for different inputs or targets may run at once.
using TakePart = std::function<void(slong input, int power, slong target, Ball& part)>;

// For each y of `inputs` and each target x_i, gives balls that add up to a ball around the sum of
// y_k / (x_i - x_k)^power over the sources x_k, for each power up to `powers`, which is 1 or 2.
// Both sets of nodes have one step. Rounding adds about 2^-prec max |y| to the radii.
//
// Only with the first power may a target be a source. Its own term is then y_i / 4x_i for a
// squared node that is not 0, and otherwise 0.
void cauchy_parts(ThreadPool& pool, const Nodes& targets, const Nodes& sources,
                  const std::vector<Product>& inputs, int powers, slong prec, const TakePart& take);

// Those sums themselves, for one input.
struct CauchySums {
    Vector once, twice;
};

std::vector<CauchySums> cauchy_sums(ThreadPool& pool, const Nodes& targets, const Nodes& sources,
                                    const std::vector<Product>& inputs, int powers, slong prec);

// The bytes of one transformed sequence, for that many targets and as many sources.
slong cauchy_transform_bytes(slong count, slong prec);

} // namespace weilcore
