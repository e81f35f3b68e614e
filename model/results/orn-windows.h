// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_WINDOWS_H
#define ORN_WINDOWS_H

#include "ns3/orn-flow.h"
#include "ns3/simple-ref-count.h"
#include "ns3/socket.h"

#include <set>

namespace ns3
{

/// A change of one flow's congestion window.
struct OrnWindowSample
{
    uint64_t flow; ///< its id
    int64_t timePs;
    uint32_t bytes;
};

/// Records the congestion windows of chosen flows.
class OrnWindows : public SimpleRefCount<OrnWindows>
{
  public:
    /// Choose flows of an installed workload. Throws OrnError if one is not a TCP flow.
    void Add(const OrnWorkload& workload, const std::set<uint64_t>& ids);

    /// To be told of each TCP sender's socket.
    void OnSocket(const OrnFlow& flow, Ptr<Socket> socket);

    /// Every rank calls this. @return the samples of all ranks, by flow
    std::vector<OrnWindowSample> GetSamples() const;

  private:
    static void OnChange(Ptr<OrnWindows> self, uint64_t flow, uint32_t old, uint32_t bytes);

    std::set<uint64_t> m_ids;
    std::vector<int64_t> m_numbers; ///< those of one OrnWindowSample after another
};

} // namespace ns3

#endif // ORN_WINDOWS_H
