// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_LEDGER_H
#define ORN_FLOW_LEDGER_H

#include "ns3/ipv4-address.h"
#include "ns3/node-container.h"
#include "ns3/orn-flow.h"
#include "ns3/socket.h"
#include "ns3/tag.h"

#include <functional>

namespace ns3
{

/// Names the flow, by its index, to which a datagram or the start of a TCP stream belongs.
class OrnFlowTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    uint32_t flow{0};
    uint64_t offset{0}; ///< of a datagram's first byte
};

/// What the senders and receivers of a workload share.
struct OrnFlowLedger
{
    /// Credit a flow with bytes that have just arrived.
    void Deliver(uint32_t flow, uint64_t bytes);

    /// \return true if a flow is small enough to be urgent
    bool IsUrgent(uint32_t flow) const
    {
        return workload.flows[flow].bytes < urgentBytes;
    }

    /// Mark a socket's packets as urgent, or not, and return the address to reach a host's port.
    static Address Aim(Socket& socket, Ipv4Address host, uint16_t port, bool urgent);

    OrnWorkload workload;
    std::vector<OrnFlowResult> results;
    NodeContainer hosts;
    std::vector<Ipv4Address> addresses; ///< by host
    uint64_t urgentBytes{0};
    /// Told of each TCP sender's socket, and its congestion control, before it connects.
    std::function<void(const OrnFlow&, Ptr<Socket>, TypeId)> onSocket;
};

} // namespace ns3

#endif // ORN_FLOW_LEDGER_H
