// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PORT_TAG_H
#define ORN_PORT_TAG_H

#include "ns3/tag.h"

namespace ns3
{

/// Stands for a link-layer header: the ports of a packet switch by which a packet comes and goes.
class OrnPortTag : public Tag
{
  public:
    static constexpr uint64_t UNNUMBERED = UINT64_MAX;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& stream) const override;

    uint32_t in{0};
    uint32_t out{0};
    uint64_t number{UNNUMBERED}; ///< for the receiver's resequencer
};

} // namespace ns3

#endif // ORN_PORT_TAG_H
