// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_EBS_SCHEDULE_H
#define ORN_EBS_SCHEDULE_H

#include "orn-phased-schedule.h"

namespace ns3
{

/**
 * @ingroup orn
 * The Elementary Basis Scheme of order h: h round robins, one for each digit of a node's number.
 *
 * With N = n^h nodes, scale s of phase p adds s to digit p, modulo n. Any other N gets the cyclic
 * form: nearly equal mixed radices, in which scale s of phase p adds s times the digit's weight to
 * the node's number, modulo N. No port is idle in either form. A semi-path writes the difference
 * of its ends in digits and takes each non-zero digit's link at its first chance.
 */
class OrnEbsSchedule : public OrnPhasedSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @return the radix of each digit, least significant first, for N > 2^(order-1) nodes
    static std::vector<uint32_t> GetRadices(uint64_t nodes, uint32_t order);

    std::string Describe() const override;
    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override;
    void Cross(OrnMatching matching, OrnCell* cells, size_t count) const override;
    uint32_t CountEvenStarts(OrnSlot slot) const override;
    uint32_t GetNSprayHops() const override;
    OrnMatching GetDirectHop(OrnNodeId at, OrnNodeId to, OrnMatching last) const override;
    void GetDirectHops(OrnMatching last,
                       const OrnCell* cells,
                       size_t count,
                       OrnMatching* next) const override;
    bool HasAcyclicDirectHops() const override;
    bool IsTranslationInvariant() const override;
    OrnNodeId Add(OrnNodeId a, OrnNodeId b) const override;
    OrnNodeId Subtract(OrnNodeId a, OrnNodeId b) const override;

  private:
    /// One digit of a node's number, with the arithmetic that the hot loop needs.
    struct Digit
    {
        uint32_t radix;
        uint32_t weight;
        uint32_t ring; ///< N in the cyclic form, else 0
        uint64_t reciprocal;
        bool binary; ///< N is a power of a power of two, so a digit is a field of bits

        uint32_t Of(uint32_t number) const;
        template <typename Loop>
        void Run(Loop loop) const;
        uint32_t Advance(uint32_t node, uint32_t scale) const;
        uint32_t Between(uint32_t from, uint32_t to) const;
    };

    uint32_t DoBuild() override;
    OrnNodeId Move(OrnNodeId node, uint32_t phase, uint32_t scale) const override;
    void AppendBaseSemiPath(OrnNodeId from,
                            OrnNodeId to,
                            OrnStep start,
                            OrnPath& path) const override;
    OrnStep GetBaseSemiPathEnd(OrnStep start) const override;
    OrnStep GetLastBaseStart(OrnStep start, OrnStep firstHop) const override;

    uint32_t m_order{2};
    std::vector<Digit> m_digits;
};

} // namespace ns3

#endif // ORN_EBS_SCHEDULE_H
