// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CANDIDATES_H
#define ORN_CANDIDATES_H

#include "orn-designer.h"

#include <map>

namespace ns3
{

/// The hops to follow in certifying the candidates of one family and order: half a second or so.
constexpr double ORN_DESIGNER_WORK = 2e7;

/// The designs that are tried for a query, within a bounded amount of work.
class OrnCandidates
{
  public:
    /// Throws OrnError if the query is out of range.
    explicit OrnCandidates(const OrnDesignQuery& query);

    /// @return them by rising latency, and of equal ones the highest throughput first
    const std::vector<OrnDesign>& Get() const
    {
        return m_designs;
    }

    /// @return a design's routing, built
    Ptr<OrnRouting> Route(const OrnDesign& design);

    /// @return the maximum latency, or the mean if the query asks for that
    double GetLatency(const OrnDesign& design) const;

  private:
    bool Wants(OrnDesign::Family family) const;
    Ptr<OrnSchedule> Lay(const OrnDesign& design);
    bool Certify(OrnDesign& design);
    void Add(OrnDesign design, bool certify);
    void AddEarly(OrnDesign design);
    void AddPhased();
    void AddVbs(uint32_t order, uint64_t rival);
    void AddCyclicVbs(uint32_t order, uint64_t radix, double perStart, uint64_t rival);
    void AddPriced(OrnDesign::Family family);
    double GetGap(const OrnDesign& low, const OrnDesign& high) const;

    OrnDesignQuery m_query;
    uint64_t m_nodes;
    uint32_t m_uplinks;
    bool m_early; ///< early starts are tried
    std::vector<OrnDesign> m_designs;
    std::map<OrnDesign::Family, Ptr<OrnSchedule>> m_shared; ///< the schedules of priced designs
};

} // namespace ns3

#endif // ORN_CANDIDATES_H
