// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PASSAGE_H
#define ORN_PASSAGE_H

#include "ns3/packet.h"

namespace ns3
{

/// How a packet or a transfer crossed a fabric, in picoseconds.
struct OrnPassage
{
    int64_t leftPs{0};     ///< when its last cell began to leave the source
    int64_t fibrePs{0};    ///< how long the last cell to arrive was on links
    int64_t arrivedPs{0};  ///< when that cell arrived
    int64_t releasedPs{0}; ///< when the resequencer let it go
};

/// Carries a packet's passage on to its host.
class OrnPassageTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    /// Put this on a packet, in place of any earlier one.
    void Stamp(Packet& packet) const;

    OrnPassage passage;
};

} // namespace ns3

#endif // ORN_PASSAGE_H
