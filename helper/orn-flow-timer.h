// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_TIMER_H
#define ORN_FLOW_TIMER_H

#include "../model/fabric/orn-passage.h"
#include "../model/results/orn-run-record.h"
#include "orn-flow-helper.h"

#include "ns3/ipv4-header.h"

namespace ns3
{

/// Splits each flow's completion time by the passage of the packet or transfer that completes it.
class OrnFlowTimer : public SimpleRefCount<OrnFlowTimer>
{
  public:
    /// @param flows these must outlive the run
    static Ptr<OrnFlowTimer> Of(OrnFlowHelper& flows);

    /// The run begins: listen to the flows' hosts and to the fabrics.
    void Start(const std::vector<Ptr<OrnCircuitChannel>>& fabrics);

    /// @return this rank's part for each flow, up to the last that it has timed
    const std::vector<OrnFlowTimes>& GetTimes() const
    {
        return m_times;
    }

  private:
    static void OnRelease(Ptr<const Packet> packet);
    static void OnDeliver(Ptr<OrnFlowTimer> self,
                          const Node* host,
                          const Ipv4Header& header,
                          Ptr<const Packet> packet,
                          uint32_t interface);
    void Note(const Node* host, const OrnPassage& passage);
    void OnEnd(uint32_t flow);

    const OrnFlowHelper* m_flows{nullptr};
    std::vector<OrnFlowTimes> m_times;
    const Node* m_host{nullptr}; ///< that of the latest passage; null if what came last had none
    int64_t m_notedPs{0};
    OrnPassage m_passage;
};

} // namespace ns3

#endif // ORN_FLOW_TIMER_H
