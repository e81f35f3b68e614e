// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_VBS_SCHEDULE_H
#define ORN_VBS_SCHEDULE_H

#include "orn-phased-schedule.h"

#include <memory>

namespace ns3
{

class OrnVbsForm;

/**
 * @ingroup orn
 * The Vandermonde Bases Scheme of order h, whose throughput lies between those of EBS of orders
 * h+1 and h.
 *
 * With N = n^(h+1) nodes for a prime n > h, scale s of phase p adds s (1, p, ..., p^h) to a node's
 * digits. A semi-path starts at a phase boundary. It is hop-efficient if it can be, with h hops in
 * the Q phases after the first h+1; otherwise it writes the difference in the first h+1 phases.
 *
 * Any other N gets the cyclic form, on the integers modulo N. Its phases come in blocks of h+1,
 * each a multiple of the cyclic EBS; semi-paths start at blocks, and Q is rounded up to whole
 * blocks. It takes a hop-efficient semi-path only where that evens out the loads, so its guarantee
 * is at least that of EBS of order h+1. No port is idle in either form.
 */
class OrnVbsSchedule : public OrnPhasedSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnVbsSchedule();
    ~OrnVbsSchedule() override;

    /// @return true if @p nodes is n^(order+1) for a prime n > order, as the paper requires
    static bool HasField(uint64_t nodes, uint32_t order);

    /// @return the largest delta for which the paper proves its throughput at an order
    static double GetLargestDelta(uint32_t order);

    /// @return h, after Build()
    uint32_t GetOrder() const;

    /// @return Q, after Build()
    uint32_t GetLookahead() const;

    std::string Describe() const override;
    void Cross(OrnMatching matching, OrnCell* cells, size_t count) const override;
    uint32_t GetNSprayHops() const override;
    OrnMatching GetDirectHop(OrnNodeId at, OrnNodeId to, OrnMatching last) const override;
    bool IsTranslationInvariant() const override;
    OrnNodeId Add(OrnNodeId a, OrnNodeId b) const override;
    OrnNodeId Subtract(OrnNodeId a, OrnNodeId b) const override;

  private:
    uint32_t DoBuild() override;
    uint32_t ChooseOrder() const;
    uint32_t ChooseLookahead(uint32_t radix) const;
    OrnNodeId Move(OrnNodeId node, uint32_t phase, uint32_t scale) const override;
    void AppendBaseSemiPath(OrnNodeId from,
                            OrnNodeId to,
                            OrnStep start,
                            OrnPath& path) const override;
    OrnStep GetBaseSemiPathEnd(OrnStep start) const override;
    OrnStep GetLastBaseStart(OrnStep start, OrnStep firstHop) const override;

    /// @return the phase, counted from slot 0, in which a semi-path from @p start begins
    uint64_t GetFirstPhase(OrnStep start) const;

    /// @return the slot in the base of a scale of a phase that is counted from slot 0
    OrnStep GetBaseStep(uint64_t phase, uint32_t scale) const;

    uint32_t m_givenOrder{0};
    uint32_t m_givenLookahead{0};
    uint32_t m_givenRadix{0};
    double m_delta{0};
    uint32_t m_order{0};
    uint32_t m_lookahead{0};
    uint32_t m_phases{0};
    uint32_t m_stride{1};
    std::unique_ptr<OrnVbsForm> m_form;
};

} // namespace ns3

#endif // ORN_VBS_SCHEDULE_H
