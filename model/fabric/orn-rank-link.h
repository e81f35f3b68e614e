// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RANK_LINK_H
#define ORN_RANK_LINK_H

#include "ns3/net-device.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <functional>
#include <memory>
#include <vector>

namespace ns3
{

/// Carries one fabric's packets from this rank to the others.
class OrnRankLink
{
  public:
    /// The largest packet. ns-3 does not check its limit of 2,000 B, which includes its framing.
    static constexpr size_t MOST_BYTES = 1892;

    /// What a link joins.
    struct Ends
    {
        std::vector<Ptr<NetDevice>> devices; ///< one of each rank's
        Time lookahead;                      ///< no packet is due sooner after it is sent
        Callback<void, Ptr<Packet>> receive; ///< packets due at one time come in any order
    };

    using Maker = std::function<std::unique_ptr<OrnRankLink>(const Ends&)>;

    /// @return what makes links: at first over MPI, which throws OrnError if that is not running
    static Maker& GetMaker();

    virtual ~OrnRankLink() = default;

    /// @return the rank at this end
    virtual uint32_t GetRank() const = 0;

    /// Have a packet arrive at another rank at a time.
    virtual void Send(uint32_t rank, Ptr<Packet> packet, Time at) = 0;
};

} // namespace ns3

#endif // ORN_RANK_LINK_H
