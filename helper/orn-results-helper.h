// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_HELPER_H
#define ORN_RESULTS_HELPER_H

#include "orn-flow-helper.h"

#include "ns3/net-device-container.h"
#include "ns3/nstime.h"
#include "ns3/orn-results.h"

#include <memory>
#include <set>

namespace ns3
{

struct OrnNetwork;

/**
 * @ingroup orn
 * Gives a script the results of `orn run`, for any topology that has fabrics or flows. Say what to
 * watch before Simulator::Run(), and take the results before Simulator::Destroy(). Any other order
 * throws OrnError. Under MPI every rank makes the same calls and gets the results of all, and the
 * first writes them.
 */
class OrnResultsHelper
{
  public:
    OrnResultsHelper();
    ~OrnResultsHelper();
    OrnResultsHelper(const OrnResultsHelper&) = delete;
    OrnResultsHelper& operator=(const OrnResultsHelper&) = delete;

    /// Count the whole fabric of each of these @p devices that has one. Fabrics are numbered from
    /// 0.
    void Watch(const NetDeviceContainer& devices);

    /// The same for a @p network of OrnNetworkHelper, whose racks and packet switch it knows.
    void Watch(const OrnNetwork& network);

    /**
     * Record the @p flows of a helper, which must live until the results have been taken. Several
     * helpers' flows are the workloads "flows 1", "flows 2" and so on, as by OrnWorkload::Add(), on
     * hosts that are numbered as the first helper's.
     */
    void Watch(const OrnFlowHelper& flows);

    /**
     * Record congestion windows. Throws OrnError if an id is not that of a TCP flow.
     * @param flows watched and installed; this takes its SetSocketCallback()
     * @param ids of the flows to trace
     */
    void WatchWindows(OrnFlowHelper& flows, const std::set<uint64_t>& ids);

    /**
     * Count the cells of each node and link of the watched fabrics, for nodes.csv, the queues of
     * the fullest nodes and the map of the links.
     * @param eachLink true for links.csv too
     */
    void WatchHotSpots(bool eachLink = false);

    /// Watch @p flows, and split the time of each into its parts, for flow-times.csv.
    void WatchFlowTimes(OrnFlowHelper& flows);

    /// Add a field of your own to the summary. Throws OrnError if the @p name is taken.
    void AddSetting(const std::string& name, const OrnValue& value);

    /// Count a run that has no fabric in whole slots of this length, to compare it with one that
    /// has.
    void SetSlot(Time slot);

    /// Stop the simulation once all that is due at this time is done. Zero says that nothing stops
    /// it.
    void SetTimeLimit(Time limit);

    /**
     * Measure the loads over this interval, and count only the flows that start in it. Without
     * this, all flows count, and the interval is that of Poisson arrivals, or else runs from the
     * first start to the end.
     * @param from its first moment
     * @param to the first moment after it
     */
    void SetMeasured(Time from, Time to);

    /// Stop the simulation, and mark the results as partial. A signal handler may call this.
    void Interrupt();

    /// Make the @p directory for Write() now, and throw OrnError if results could not go there.
    void Reserve(const std::string& directory);

    /// @return the summary and the tables; while the simulation runs, partial ones
    OrnResults GetResults() const;

    /// @return the rows of flows.csv
    OrnTable GetFlows() const;

    /**
     * Write the files of `orn run`. If this throws OrnError, earlier results are untouched.
     * @param directory where to
     * @param withReport false to leave report.html out
     * @return what was written
     */
    OrnResults Write(const std::string& directory, bool withReport = true);

  private:
    struct Watched;

    std::shared_ptr<Watched> m_watched;
};

} // namespace ns3

#endif // ORN_RESULTS_HELPER_H
