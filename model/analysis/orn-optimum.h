// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OPTIMUM_H
#define ORN_OPTIMUM_H

#include "orn-certificate.h"

#include "ns3/orn-table-routing.h"

namespace ns3
{

/// The most constraints of the linear program: N^2 T d with translation invariance, else N^3 T d.
constexpr uint64_t ORN_MAX_PROGRAM_SIZE = 5000;

/// The largest latency limit of the linear program.
constexpr uint32_t ORN_MAX_PROGRAM_LATENCY = 128;

/**
 * @ingroup orn
 * A solution of the dual program: what it costs each source and destination to use each link. The
 * cost for source a, destination b and the link of node i in step s is at ((a N + b) N + i) S + s,
 * where S is the number of steps in a period.
 */
using OrnLinkCosts = std::vector<int64_t>;

/**
 * @ingroup orn
 * The best oblivious routing on a schedule, with the proof that it is. The solver rounds, so both
 * halves are checked exactly afterwards; the optimum lies from the certificate's throughput to the
 * upper bound, which are equal or differ by a rounding error.
 */
struct OrnOptimum
{
    Ptr<OrnTableRouting> routing; ///< built, and ready to simulate
    OrnCertificate certificate;   ///< of that routing
    OrnLinkCosts costs;           ///< the dual solution
    OrnFraction upperBound;       ///< what OrnCheckDual() makes of it
};

/// Throw OrnTooLargeError if a schedule's program would be past ORN_MAX_PROGRAM_SIZE.
void OrnRequireSmallProgram(const OrnSchedule& schedule);

/**
 * @ingroup orn
 * Solve the paper's linear program with GLPK. Throws OrnTooLargeError past the limits above, and
 * OrnError if the module was built without GLPK or some pair has no path that is quick enough.
 * @param schedule a schedule that has been built
 * @param latency the most slots that a path may take
 * @return the routing with the highest guarantee
 */
OrnOptimum OrnOptimizeRouting(Ptr<const OrnSchedule> schedule, uint32_t latency);

/**
 * @ingroup orn
 * Turn any costs from 0 to 2^40 into a proof, by shortest paths alone and without a solver.
 * @return a throughput that no oblivious routing on the schedule within the latency exceeds
 */
OrnFraction OrnCheckDual(const OrnSchedule& schedule, uint32_t latency, const OrnLinkCosts& costs);

} // namespace ns3

#endif // ORN_OPTIMUM_H
