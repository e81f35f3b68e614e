// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_HELPER_H
#define ORN_FLOW_HELPER_H

#include "ns3/callback.h"
#include "ns3/data-rate.h"
#include "ns3/node-container.h"
#include "ns3/orn-flow-transport.h"
#include "ns3/orn-flow.h"
#include "ns3/orn-type-names.h"

#include <memory>

namespace ns3
{

class Socket;

/**
 * @ingroup orn
 * Runs a workload on hosts and records what becomes of each flow. It must live until the
 * simulation has ended. Under MPI each rank records its own hosts' part of each flow.
 */
class OrnFlowHelper
{
  public:
    /// @param workload the flows, whose hosts are positions in the container given to Install()
    explicit OrnFlowHelper(OrnWorkload workload);
    ~OrnFlowHelper();

    /// Set the transport of flows that name none; at first TCP.
    void SetTransport(OrnTransport transport);

    /**
     * The same, for any subclass of OrnFlowTransport. Throws OrnError if there is no such class.
     * @param name an alias, such as cell, or a TypeId's name
     * @param attributes names and values, which also hold for flows that name this transport
     */
    template <typename... Attributes>
    void SetTransport(const std::string& name, Attributes&&... attributes)
    {
        ObjectFactory factory = OrnFindType(OrnFlowTransport::GetTypeId(), name);
        factory.Set(std::forward<Attributes>(attributes)...);
        SetTransportFactory(factory);
    }

    /// Set the variant of TCP flows that name none, such as cubic (at first), dctcp or ns3::TcpBbr.
    void SetTcp(const std::string& variant);

    /// @return the class of a variant that SetTcp() takes; throws OrnError if there is none
    static TypeId FindTcp(const std::string& variant);

    /// Send each UDP flow's bytes at a rate, not as fast as the device takes them.
    void SetUdpRate(DataRate rate);

    /// Make flows of fewer bytes urgent, and all acknowledgements.
    void SetUrgentSize(uint64_t bytes);

    /// Be told of each TCP sender's socket before it connects, for instance to trace its window.
    void SetSocketCallback(Callback<void, const OrnFlow&, Ptr<Socket>> callback);

    /// Be told of each flow, by its place in the workload, as its last byte arrives.
    void AddEndCallback(Callback<void, uint32_t> callback);

    /// @return true if some flow's transport needs an IP stack, as TCP and UDP do
    bool NeedsIp() const;

    /**
     * Schedule the flows. Throws OrnError if a host is missing or lacks what a flow needs: for TCP
     * and UDP an IPv4 address, of which its first is used; for cells an OrnNetDevice.
     */
    void Install(const NodeContainer& hosts);

    /// @return the workload; after Install(), with each flow's transport and variant filled in
    const OrnWorkload& GetWorkload() const;

    /// @return the hosts that Install() was given
    const NodeContainer& GetHosts() const;

    /// @return what has become of each flow so far; call it before Simulator::Destroy()
    std::vector<OrnFlowResult> GetResults() const;

  private:
    class Runner;

    void SetTransportFactory(const ObjectFactory& factory);

    std::unique_ptr<Runner> m_runner;
};

} // namespace ns3

#endif // ORN_FLOW_HELPER_H
