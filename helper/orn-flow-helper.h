// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_HELPER_H
#define ORN_FLOW_HELPER_H

#include "ns3/callback.h"
#include "ns3/data-rate.h"
#include "ns3/node-container.h"
#include "ns3/orn-flow-transport.h"
#include "ns3/orn-flow.h"
#include "ns3/orn-type-names.h"
#include "ns3/traced-callback.h"

#include <memory>

namespace ns3
{

class Socket;

/**
 * @ingroup orn
 * Runs a workload on hosts and records what becomes of each flow. It must live until the
 * simulation has ended. Under MPI each rank records its own hosts' part of each flow, and a job is
 * refused. Up to 32 helpers may share a host.
 */
class OrnFlowHelper : public ObjectBase
{
  public:
    /// @return the helper's TypeId, which has the trace source FlowEnd
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;

    /// The signature of FlowEnd.
    using FlowEndCallback = void (*)(const OrnFlow& flow, const OrnFlowResult& result);

    /// @param workload the flows, whose hosts are positions in the container given to Install()
    explicit OrnFlowHelper(OrnWorkload workload);
    ~OrnFlowHelper() override;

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

    /**
     * Add a flow after Install(), also while the simulation runs; under MPI, on every rank. It is
     * no part of a job. Throws OrnError as Install() does.
     * @param flow if its start has passed, it starts now
     * @return its place in the workload
     */
    uint32_t AddFlow(OrnFlow flow);

    /**
     * @return the workload. After Install() each flow has its transport and variant filled in, and
     * a job's flow has the time at which it started, or ORN_NOT_STARTED.
     */
    const OrnWorkload& GetWorkload() const;

    /// @return the hosts that Install() was given
    const NodeContainer& GetHosts() const;

    /// @return what has become of each flow so far; call it before Simulator::Destroy()
    std::vector<OrnFlowResult> GetResults() const;

    /// @return what has become of each of the workload's operations so far
    std::vector<OrnOperationResult> GetOperationResults() const;

  private:
    class Runner;

    void SetTransportFactory(const ObjectFactory& factory);
    void OnEnd(uint32_t flow);

    std::unique_ptr<Runner> m_runner;
    TracedCallback<const OrnFlow&, const OrnFlowResult&> m_flowEndTrace;
};

} // namespace ns3

#endif // ORN_FLOW_HELPER_H
