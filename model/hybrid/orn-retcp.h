// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RETCP_H
#define ORN_RETCP_H

#include "orn-circuit-announcer.h"

#include "ns3/tcp-congestion-ops.h"

namespace ns3
{

class Node;
class Socket;

/**
 * @ingroup orn
 * reTCP, after "Adapting TCP for Reconfigurable Datacenter Networks": NewReno whose window is
 * multiplied when its circuit is announced, and divided when the circuit has gone down.
 *
 * ns-3 does not tell a congestion control whose connection it serves, so a socket must be given to
 * Install(), as OrnFlowHelper does. Chosen by TypeId alone, this is NewReno.
 */
class OrnReTcp : public TcpNewReno
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnReTcp() = default;

    /// Copy the settings of @p other, but not its circuit.
    OrnReTcp(const OrnReTcp& other);
    OrnReTcp& operator=(const OrnReTcp&) = delete;
    ~OrnReTcp() override;

    /**
     * Give a socket reTCP, which follows the circuit from its own rack or node to another's. If the
     * two share no fabric, there is no circuit to follow.
     * @param socket a TCP socket that has not yet sent data
     * @param receiver the host to which it sends
     */
    static void Install(Ptr<Socket> socket, Ptr<Node> receiver);

    /// @name Inherited from TcpCongestionOps
    /// @{
    std::string GetName() const override;
    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) override;
    Ptr<TcpCongestionOps> Fork() override;
    /// @}

  private:
    void OnCircuit(const OrnCircuitEvent& event);

    double m_rampUp{0};
    double m_rampDown{0};
    Ptr<OrnCircuitAnnouncer> m_announcer;
    OrnNodeId m_src;
    OrnNodeId m_dst;
    Time m_circuitUntil;
    bool m_ramped{false};
};

} // namespace ns3

#endif // ORN_RETCP_H
