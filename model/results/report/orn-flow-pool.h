// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_POOL_H
#define ORN_FLOW_POOL_H

#include "ns3/orn-results.h"

#include <cmath>
#include <map>

namespace ns3
{

/// A flow of some run that was measured, had something to send, and started.
struct OrnPooledFlow
{
    uint64_t bytes;
    uint32_t src;
    uint32_t dst;
    double fct;        ///< in seconds; infinite if it did not finish
    double ideal;      ///< likewise; NaN if it is not known
    uint32_t run;      ///< its run's place in the pool
    uint32_t workload; ///< an index into OrnFlowPool::workloads
};

/// The flows of runs that differ only in their random numbers.
struct OrnFlowPool
{
    /// Add a run's flows.csv; throws OrnError if it is malformed. @return false if there is none
    bool Add(const OrnResults& run);

    std::vector<OrnPooledFlow> flows;
    std::vector<std::string> workloads; ///< their names; a lone workload's is empty
    std::vector<uint64_t> digests;      ///< for each run, of all its flows' ends, sizes and starts
};

/// Gives each flow the least of its ideal times on the networks of several runs.
class OrnSharedIdeal
{
  public:
    explicit OrnSharedIdeal(const std::vector<const OrnResults*>& runs);

    /// @return true if the runs' networks differ, so that the ideals of flows.csv may too
    bool IsNeeded() const;

    /// Replace the flows' ideal times.
    void Apply(OrnFlowPool& pool) const;

  private:
    /// The flows that a network has run, in order of size.
    using Known = std::vector<OrnPooledFlow>;

    static double Find(const Known& known, const OrnPooledFlow& flow);

    std::map<std::string, Known> m_networks;
};

/// A percentile with its 95% confidence interval. What cannot be told is NaN.
struct OrnEstimate
{
    double value{NAN};
    double low{NAN};
    double high{NAN}; ///< infinite if it lies among the unfinished flows
};

/// So many flows must lie beyond a pooled percentile.
constexpr double ORN_FLOWS_BEYOND = 5;

/// @return true if at least @p beyond of so many flows lie on each side of a percentile
bool OrnSupports(double flows, double percent, double beyond);

/// The completion times or the slowdowns of some pooled flows.
class OrnPooledSample
{
  public:
    /// @param flows of one pool @param runs how many that has @param slowdown which of the two
    OrnPooledSample(const std::vector<OrnPooledFlow>& flows, size_t runs, bool slowdown);

    /// @return a percentile, unless fewer flows than @p beyond lie beyond it
    OrnEstimate GetPercentile(double percent, double beyond) const;

  private:
    std::vector<std::pair<double, uint32_t>> m_sorted; ///< each value with its run
    size_t m_runs;
};

/// @return flows by the bins of fct-by-size.csv
std::map<uint64_t, std::vector<OrnPooledFlow>> OrnBySize(const std::vector<OrnPooledFlow>& flows);

} // namespace ns3

#endif // ORN_FLOW_POOL_H
