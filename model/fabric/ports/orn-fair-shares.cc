// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fair-shares.h"

#include <algorithm>
#include <utility>

namespace ns3
{

void
OrnFairShares::Share(Claims& claims, std::vector<uint64_t>& firsts, std::vector<uint64_t>& seconds)
{
    m_wishes.clear();
    for (OrnClaim& claim : claims)
    {
        m_wishes.push_back(std::exchange(claim.packets, 0));
    }
    // Each round leaves these at zero.
    m_firstUsers.resize(std::max(m_firstUsers.size(), firsts.size()));
    m_secondUsers.resize(std::max(m_secondUsers.size(), seconds.size()));
    for (bool open = true; open;)
    {
        open = false;
        for (size_t i = 0; i < claims.size(); ++i)
        {
            const OrnClaim& claim = claims[i];
            m_wishes[i] = std::min({m_wishes[i], firsts[claim.first], seconds[claim.second]});
            m_firstUsers[claim.first] += m_wishes[i] != 0 ? 1 : 0;
            m_secondUsers[claim.second] += m_wishes[i] != 0 ? 1 : 0;
        }
        for (size_t i = 0; i < claims.size(); ++i)
        {
            if (m_wishes[i] == 0)
            {
                continue;
            }
            OrnClaim& claim = claims[i];
            const auto part = [](uint64_t left, uint32_t users) {
                return users == 1 ? left : (left + users - 1) / users;
            };
            const uint64_t more =
                std::min({m_wishes[i],
                          part(firsts[claim.first], m_firstUsers[claim.first]--),
                          part(seconds[claim.second], m_secondUsers[claim.second]--)});
            claim.packets += more;
            m_wishes[i] -= more;
            firsts[claim.first] -= more;
            seconds[claim.second] -= more;
            open |= m_wishes[i] != 0;
        }
    }
    claims.erase(std::remove_if(claims.begin(),
                                claims.end(),
                                [](const OrnClaim& claim) { return claim.packets == 0; }),
                 claims.end());
}

// As if each claim's packets were spread evenly over a time, and the earliest were taken.
void
OrnFairShares::Scale(Claims::iterator begin, Claims::iterator end, uint64_t total)
{
    uint64_t sum = 0;
    std::for_each(begin, end, [&sum](const OrnClaim& claim) { sum += claim.packets; });
    if (sum <= total)
    {
        return;
    }
    m_served.clear();
    uint64_t spare = total;
    for (auto claim = begin; claim != end; ++claim)
    {
        if (const uint64_t wished = claim->packets; wished != 0)
        {
            claim->packets = wished * total / sum;
            spare -= claim->packets;
            m_served.emplace_back(static_cast<double>(claim->packets) / static_cast<double>(wished),
                                  claim - begin);
        }
    }
    const auto last = m_served.begin() + static_cast<std::ptrdiff_t>(spare);
    std::nth_element(m_served.begin(), last, m_served.end());
    std::for_each(m_served.begin(), last, [begin](auto each) { ++begin[each.second].packets; });
}

} // namespace ns3
