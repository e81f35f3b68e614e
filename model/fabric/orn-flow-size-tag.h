// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_SIZE_TAG_H
#define ORN_FLOW_SIZE_TAG_H

#include "ns3/tag.h"

namespace ns3
{

/**
 * @ingroup orn
 * A packet tag that tells an OrnTimedRouting the size of the packet's flow. The module's transports
 * add it; a packet without it is routed as the smallest of flows.
 */
class OrnFlowSizeTag : public Tag
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @param bytes the size of the flow
    explicit OrnFlowSizeTag(uint64_t bytes = 0);

    /// @return the size of the flow
    uint64_t GetBytes() const;

    /// @return true if some fabric of the simulation reads these tags; it looks at every channel
    static bool IsRead();

    /// @name Inherited from Tag
    /// @{
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;
    /// @}

  private:
    uint64_t m_bytes;
};

} // namespace ns3

#endif // ORN_FLOW_SIZE_TAG_H
