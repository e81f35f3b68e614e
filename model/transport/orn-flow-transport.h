// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_TRANSPORT_H
#define ORN_FLOW_TRANSPORT_H

#include "ns3/ipv4-address.h"
#include "ns3/node.h"
#include "ns3/object.h"
#include "ns3/orn-flow.h"

#include <map>

namespace ns3
{

struct OrnFlowLedger;

/**
 * @ingroup orn
 * Carries flows between hosts. A new transport is a subclass with a TypeId; one that needs no IP
 * stack starts best from OrnCellTransport.
 *
 * An OrnFlowHelper makes one object of each transport that its flows use, for all of its hosts, and
 * names a flow by an index, which a packet may carry. Under MPI each rank has its own object, so a
 * receiver must learn what it knows of a sender from what arrives. The protected methods work from
 * the first Prepare() on.
 */
class OrnFlowTransport : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @return true, unless overridden: both hosts of a flow must have an IPv4 address
    virtual bool NeedsIp() const;

    /**
     * Get ready for a flow, for instance by listening at its destination if that is local. Called
     * on every rank, some time before the flow starts; other flows may be under way by then. Throw
     * OrnError if a host lacks something.
     */
    virtual void Prepare(uint32_t flow);

    /// Begin a flow, in its source's context and rank. It has some bytes, and two different hosts.
    virtual void Start(uint32_t flow) = 0;

    /// @return by flow, bytes that have arrived but that Deliver() has yet to be told of
    virtual std::map<uint32_t, uint64_t> GetUnreportedBytes() const;

    /// Give the transport its flows and hosts. OrnFlowHelper, which owns the @p ledger, does this.
    void SetLedger(OrnFlowLedger* ledger);

  protected:
    /// The events that a flow's result counts.
    enum class Event : uint8_t
    {
        RETRANSMISSION, ///< a packet is sent again
        TIMEOUT,        ///< a retransmission timer expires
        REORDERING      ///< a packet arrives after a later one
    };

    /// @return a flow's hosts, size and start
    OrnFlow GetFlow(uint32_t flow) const;

    /// @return true if there is a flow of this index, and this transport carries it
    bool Carries(uint64_t flow) const;

    /// @return a number that tells these flows from those of other helpers on the same hosts
    uint8_t GetHelperNumber() const;

    /// @return the first of 256 ports that no other helper on these hosts uses; 5000 for the first
    uint16_t GetFirstPort() const;

    /// @return a host's node
    Ptr<Node> GetHost(uint32_t host) const;

    /// @return the address of a prepared flow's host, if NeedsIp()
    Ipv4Address GetAddress(uint32_t host) const;

    /// @return false if another MPI rank simulates a host
    bool IsLocal(uint32_t host) const;

    /// @return the size below which a flow is urgent; 0 if nothing is
    uint64_t GetUrgentSize() const;

    /**
     * Report that more of a flow's bytes have just arrived. Report each byte once: more than the
     * flow has throws OrnError.
     * @param flow the flow
     * @param bytes how many
     * @return true if the flow has ended, as it does with its last byte
     */
    bool Deliver(uint32_t flow, uint64_t bytes);

    /// Add to one of a flow's counts. Keep each kind to one end of the flow.
    void Count(uint32_t flow, Event event, uint32_t times = 1);

    /// Report the mean of a flow's round trips so far.
    void SetMeanRtt(uint32_t flow, int64_t picoseconds);

  private:
    OrnFlowLedger& GetLedger() const;

    OrnFlowLedger* m_ledger{nullptr};
};

} // namespace ns3

#endif // ORN_FLOW_TRANSPORT_H
