// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FAIR_SHARES_H
#define ORN_FAIR_SHARES_H

#include <cstdint>
#include <vector>

namespace ns3
{

/// A wish for packets, which count against two limits.
struct OrnClaim
{
    uint64_t packets; ///< as wished, and then as granted
    uint32_t from;    ///< the sending host, within its rack
    uint32_t to;      ///< the receiving one
    uint32_t flow;    ///< 0 for packets that @c from relays
    uint32_t first;   ///< for OrnFairShares::Share(), the places of its limits
    uint32_t second;
};

/// Divides packets among claims. It keeps only scratch memory.
class OrnFairShares
{
  public:
    using Claims = std::vector<OrnClaim>;

    /// Grant claims evenly within their limits, from which the grants are taken. Those that get
    /// nothing are removed.
    void Share(Claims& claims, std::vector<uint64_t>& firsts, std::vector<uint64_t>& seconds);

    /// Cut some claims down, in proportion, to a total. The smallest are the last to get nothing.
    void Scale(Claims::iterator begin, Claims::iterator end, uint64_t total);

  private:
    std::vector<uint64_t> m_wishes;
    std::vector<uint32_t> m_firstUsers;
    std::vector<uint32_t> m_secondUsers;
    std::vector<std::pair<double, uint32_t>> m_served;
};

} // namespace ns3

#endif // ORN_FAIR_SHARES_H
