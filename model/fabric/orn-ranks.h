// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RANKS_H
#define ORN_RANKS_H

#include "engine/orn-mail.h"
#include "engine/orn-messages.h"
#include "orn-rank-link.h"

#include <functional>
#include <memory>

namespace ns3
{

class OrnNetDevice;

/**
 * Carries a fabric's messages and mail between the ranks of ns-3's distributed simulator. Each
 * tick's records for a rank go as one batch, cut to the size that ns-3 can send. A packet is
 * announced to its destination's rank before its first cell leaves; cells carry only its number.
 */
class OrnRanks
{
  public:
    /// Given an engine's number, mail for it, and the tick in which that was sent.
    using Importer = std::function<void(uint8_t, OrnMail&, uint64_t)>;

    /// @return true if the devices' nodes belong to more than one rank
    static bool IsSpread(const std::vector<Ptr<OrnNetDevice>>& devices);

    /// Throws OrnError without MPI, without delay, or unless each rank has one block of nodes.
    OrnRanks(const std::vector<Ptr<OrnNetDevice>>& devices,
             int64_t delayPs,
             OrnMessages& messages,
             Importer importer);

    /// Throws OrnError if the delay is now less than the lookahead that was promised.
    void CheckDelay(int64_t delayPs) const;

    /// @return the nodes of this rank
    OrnNodeRange GetOwn() const
    {
        return m_peers[m_rank].nodes;
    }

    /// Tell a message's destination of it. @return the identifier for its cells
    uint32_t Announce(const OrnMessage& message);

    /// Send, and empty, an engine's mail from a tick that ends at @p endPs.
    void Export(uint8_t engine, OrnMail& mail, uint64_t tick, int64_t endPs);

    /// @return the cells that this rank has sent less those that it has received
    int64_t GetCellsAway() const
    {
        return m_away;
    }

  private:
    struct Peer
    {
        OrnNodeRange nodes{0, 0};
        uint32_t announced{0};
        std::vector<uint8_t> outgoing;
        uint32_t piecesSent{0};
        uint32_t piecesRead{0};
        std::map<uint32_t, Ptr<Packet>> early; ///< pieces that overtook others
        std::vector<uint8_t> incoming;
    };

    Time GetLookahead() const;
    void Join();
    void Flush(Peer& peer, int64_t arrivalPs);
    void Receive(Ptr<Packet> piece);
    void Read(const std::vector<uint8_t>& batch);

    const std::vector<Ptr<OrnNetDevice>>& m_devices;
    int64_t m_delayPs;
    OrnMessages& m_messages;
    Importer m_importer;
    std::unique_ptr<OrnRankLink> m_link;
    uint32_t m_rank{0};
    std::vector<Peer> m_peers;
    OrnBatch m_scratch;
    OrnMail m_mail{0};
    int64_t m_away{0};
};

} // namespace ns3

#endif // ORN_RANKS_H
