// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NDP_TRANSPORT_H
#define ORN_NDP_TRANSPORT_H

#include "../../fabric/ports/orn-host-rotor-lb.h"

#include "ns3/orn-flow-transport.h"

namespace ns3
{

class OrnNdpNetwork;

/// The transport ndp. Under a routing with RotorLB, flows that are not urgent go by that instead.
class OrnNdpTransport : public OrnFlowTransport, private OrnFlowListener
{
  public:
    static TypeId GetTypeId();

    OrnNdpTransport();
    ~OrnNdpTransport() override;

    bool NeedsIp() const override;
    void Prepare(uint32_t flow) override;
    void Start(uint32_t flow) override;

  private:
    uint32_t FindPlace(uint32_t host);
    void OnArrival(uint32_t flow, uint64_t bytes) override;
    void OnResending(uint32_t flow, uint32_t packets) override;
    void OnTimeout(uint32_t flow) override;
    void OnReordering(uint32_t flow) override;
    void OnRoundTrip(uint32_t flow, int64_t meanPs) override;

    uint32_t m_window{0};
    uint32_t m_queue{0};
    uint32_t m_headerSize{0};
    int64_t m_timeoutPs{0};
    bool m_relayFirst{false};
    Ptr<OrnNdpNetwork> m_network;
};

} // namespace ns3

#endif // ORN_NDP_TRANSPORT_H
