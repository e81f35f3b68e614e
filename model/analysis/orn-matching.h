// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_MATCHING_H
#define ORN_MATCHING_H

#include <cstdint>
#include <functional>
#include <vector>

namespace ns3
{

/// The weight of a source and a destination. Pairs that are not listed weigh nothing.
struct OrnPairWeight
{
    uint32_t src;
    uint32_t dst;
    int64_t weight; ///< positive; N times the largest must be below 2^62
};

/// A permutation and the sum of its pairs' weights.
struct OrnAssignment
{
    int64_t weight{0};
    std::vector<uint32_t> permutation;
};

/// @return a weight that no permutation exceeds, found in one pass over the pairs
int64_t OrnBoundAssignment(const std::vector<OrnPairWeight>& pairs, uint32_t nodes);

/**
 * The Hungarian method on a sparse matrix.
 * @param pairs the weights, each pair at most once
 * @param nodes the size of the permutation
 * @param budget the steps that may still be taken; OrnTooLargeError is thrown when it runs out
 * @return a heaviest permutation, with no fixed point that one exchange could remove at no loss
 */
OrnAssignment OrnMaximizeAssignment(std::vector<OrnPairWeight> pairs,
                                    uint32_t nodes,
                                    double& budget);

/**
 * @param fixed by link, the load that every permutation puts on it
 * @param weigh gives a link's pairs, with what each adds to that
 * @param nodes the size of the permutations
 * @param budget as for OrnMaximizeAssignment(), for all links together
 * @param loads null, or receives the worst load of every link, which takes longer
 * @return the link that a permutation loads most, and that permutation with the whole load
 */
std::pair<size_t, OrnAssignment> OrnFindWorstLink(
    const std::vector<int64_t>& fixed,
    const std::function<std::vector<OrnPairWeight>(size_t)>& weigh,
    uint32_t nodes,
    double budget,
    std::vector<uint64_t>* loads);

} // namespace ns3

#endif // ORN_MATCHING_H
