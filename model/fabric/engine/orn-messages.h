// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_MESSAGES_H
#define ORN_MESSAGES_H

#include "orn-storage.h"

#include "ns3/mac48-address.h"
#include "ns3/orn-types.h"
#include "ns3/packet.h"

#include <unordered_map>
#include <utility>

namespace ns3
{

/// @return the cells that carry so many bytes; an empty packet still takes one
inline uint64_t
OrnCountCells(uint64_t bytes, uint32_t payload)
{
    return bytes == 0 ? 1 : (bytes - 1) / payload + 1;
}

/**
 * A packet or a transfer whose cells are on their way. It fills a cache line because the thread of
 * its destination counts its cells.
 */
struct alignas(64) OrnMessage
{
    uint64_t missing{0}; ///< cells that have neither arrived nor been reported lost
    uint64_t lost{0};
    uint64_t bytes{0};
    uint64_t number{0}; ///< a transfer's tag, or a packet's place in its stream
    Ptr<Packet> packet; ///< null for a transfer
    OrnNodeId src;
    OrnNodeId dst;
    Mac48Address to;
    uint16_t protocol{0};
    uint8_t trafficClass{0};
    bool marked{false};
    uint32_t stream{0}; ///< a packet's number counts within this
};

/// The messages for this process's nodes, by the identifier that their cells carry.
class OrnMessages
{
  public:
    /// Set in an identifier that another rank chose.
    static constexpr uint32_t FOREIGN = 1U << 31;

    /// @return the identifier of a message from a node of this process
    uint32_t Add(OrnMessage message)
    {
        return m_messages.Add(std::move(message));
    }

    /// @return false if the identifier, which another rank chose, is in use
    bool AddForeign(uint32_t id, OrnMessage message)
    {
        return m_foreign.emplace(id, Add(std::move(message))).second;
    }

    OrnMessage& operator[](uint32_t id)
    {
        return m_messages[id < FOREIGN ? id : m_foreign.at(id)];
    }

    OrnMessage Remove(uint32_t id)
    {
        if (id >= FOREIGN)
        {
            id = m_foreign.extract(id).mapped();
        }
        m_messages.Remove(id);
        return std::exchange(m_messages[id], {});
    }

    /// Call @p visit for each message that has cells missing.
    template <typename Visitor>
    void ForEach(Visitor visit) const
    {
        for (uint32_t index = 1; index < m_messages.GetEnd(); ++index)
        {
            if (m_messages[index].missing != 0)
            {
                visit(m_messages[index]);
            }
        }
    }

  private:
    OrnPool<OrnMessage> m_messages;
    std::unordered_map<uint32_t, uint32_t> m_foreign;
};

} // namespace ns3

#endif // ORN_MESSAGES_H
