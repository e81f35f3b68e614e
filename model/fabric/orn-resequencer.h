// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESEQUENCER_H
#define ORN_RESEQUENCER_H

#include "orn-frame.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <functional>
#include <map>

namespace ns3
{

/// Puts each source's packets back in order, but holds neither too many nor for too long.
class OrnResequencer
{
  public:
    /**
     * @param limit the most packets held for one source, class and stream
     * @param timeout gives the longest wait for a missing packet
     * @param release takes the packets
     */
    OrnResequencer(const uint32_t& limit,
                   std::function<Time()> timeout,
                   std::function<void(const OrnFrame&)> release);
    ~OrnResequencer();

    void Add(const OrnFrame& frame);

  private:
    struct Source
    {
        uint64_t expected{0};
        Time waitingSince;
        std::map<uint64_t, OrnFrame> held;
    };

    void Drain(Source& source);
    void GiveUp(Source& source);
    void Expire();

    const uint32_t& m_limit;
    std::function<Time()> m_timeout;
    std::function<void(const OrnFrame&)> m_release;
    std::map<uint64_t, Source> m_sources;
    /// Gaps open and close all the time, so one lazy timer serves them all.
    EventId m_timer;
    bool m_armed{false};
};

} // namespace ns3

#endif // ORN_RESEQUENCER_H
