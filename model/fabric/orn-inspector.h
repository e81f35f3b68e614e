// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_INSPECTOR_H
#define ORN_INSPECTOR_H

#include "orn-circuit-channel.h"
#include "orn-passage.h"

#include <functional>
#include <map>
#include <optional>

namespace ns3
{

class OrnEngine;
struct OrnMessage;

/// The cells of one node, over the whole run.
struct OrnNodeCounts
{
    uint64_t sent{0}; ///< of data, relayed ones included
    uint64_t relayed{0};
    uint64_t received{0};
    uint64_t dropped{0};
    uint64_t control{0};
    uint64_t bufferMax{0};
};

/// The cells of one circuit, over the measured slots.
struct OrnLinkCounts
{
    OrnNodeId src;
    OrnNodeId dst;
    OrnMatching matching;
    bool urgent; ///< it belongs to the second of two interleaved schedules
    uint64_t cells;
    uint64_t capacity; ///< the cells that it could have carried
};

/// Looks into a fabric's nodes and links. A fabric has one only if a run asks. It knows this
/// process's nodes alone.
class OrnInspector
{
  public:
    /// @return a fabric's inspector, which the first call makes; that must be before the run
    static OrnInspector& Of(const OrnCircuitChannel& channel);

    explicit OrnInspector(OrnFabric& fabric);

    /**
     * Say, before the first tick, which slots are measured. Throws OrnError if others were.
     * @param start the slot in which the traffic begins
     * @param from the first that is measured
     * @param to the first after that which is not
     */
    void Measure(uint64_t start, uint64_t from, uint64_t to);

    /// Give each packet that arrives an OrnPassageTag, and tell @p listener of each transfer just
    /// before its end is traced.
    void Time(std::function<void(OrnNodeId dst, const OrnPassage&)> listener);

    /// A tick of this slot begins.
    void BeginTick(OrnSlot slot)
    {
        if (slot >= m_due)
        {
            Sample(slot);
        }
    }

    /// A message has ended.
    void End(uint32_t id, const OrnMessage& message);

    /// @return each node's counts
    std::vector<OrnNodeCounts> GetNodes();

    /**
     * @param slots the length of the run
     * @param idleOfEvery circuits that carried nothing are visited only for multiples of this
     * @param visit takes each circuit
     * @return the cells that one node could send in the measured slots
     */
    uint64_t VisitLinks(uint64_t slots,
                        uint32_t idleOfEvery,
                        const std::function<void(const OrnLinkCounts&)>& visit);

    /// @return the slots, evenly spaced within a run of so many, for GetBuffered(); they are never
    /// closer than @p spacing
    std::vector<uint64_t> GetSampleSlots(uint64_t slots, uint64_t spacing) const;

    /// @return the least spacing for which this process has kept samples
    uint64_t GetSampleSpacing() const
    {
        return m_kept;
    }

    /// @return the cells that a node held as one of those slots began
    uint64_t GetBuffered(OrnNodeId node, uint64_t slot) const;

  private:
    void Attach();
    void Sample(uint64_t slot);
    uint64_t FindSpacing(uint64_t slot) const;

    OrnFabric& m_fabric;
    uint64_t m_start{0};
    std::optional<std::pair<uint64_t, uint64_t>> m_measured;
    std::vector<std::function<void(OrnNodeId, const OrnPassage&)>> m_listeners;
    uint64_t m_mostSamples;
    uint64_t m_due{0};
    uint64_t m_kept{1};
    std::map<uint64_t, std::vector<uint32_t>> m_samples; ///< by slot, what each node held
};

} // namespace ns3

#endif // ORN_INSPECTOR_H
