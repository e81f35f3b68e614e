// SPDX-License-Identifier: GPL-2.0-only

#include "orn-certificate.h"

#include "../base/orn-log.h"
#include "orn-pair-loads.h"
#include "orn-semi-path-loads.h"
#include "orn-vlb-loads.h"

#include <algorithm>

namespace ns3
{

namespace
{

OrnCertificate
CertifyWithLoads(const OrnRouting& routing,
                 OrnMethod method,
                 double workLimit,
                 std::vector<uint64_t>* loads)
{
    OrnRequireOblivious(routing);
    const bool vlb = OrnIsPlainVlb(routing);
    const bool invariant = routing.IsTranslationInvariant();
    if (method == OrnMethod::AUTO)
    {
        method = invariant ? OrnMethod::SYMMETRY : OrnMethod::MATCHING;
        method = vlb ? OrnMethod::SEPARABLE : method;
    }
    if (method == OrnMethod::SEPARABLE && !vlb)
    {
        throw OrnError("the separable method needs VLB, without an early start");
    }
    if (method == OrnMethod::SYMMETRY && !invariant)
    {
        throw OrnError("the symmetry method needs a translation-invariant schedule and routing");
    }
    OrnCertificate certificate =
        method == OrnMethod::SEPARABLE ? OrnCertifyVlb(routing, workLimit, loads)
        : method == OrnMethod::SYMMETRY && OrnHasSemiPathLoads(routing)
            ? OrnCertifyBySemiPaths(routing, workLimit, loads)
            : OrnCertifyByMatching(routing, method == OrnMethod::SYMMETRY, workLimit, loads);
    certificate.method = method;
    NS_LOG_INFO(routing.GetSchedule().Describe()
                << " guarantees " << certificate.throughput << " within " << certificate.maxLatency
                << " slots");
    return certificate;
}

/// A link's worst loads under the two classes, each in its own unit.
using ClassLoads = std::pair<int64_t, int64_t>;

/// @return the links that limit some pair of rates: the outer convex hull, by falling first load
std::vector<ClassLoads>
FindLimitingLinks(std::vector<ClassLoads> links)
{
    std::sort(links.rbegin(), links.rend());
    std::vector<ClassLoads> hull;
    for (const auto& [x, y] : links)
    {
        if (!hull.empty() && y <= hull.back().second)
        {
            continue;
        }
        while (hull.size() > 1)
        {
            const auto [x0, y0] = hull[hull.size() - 2];
            const auto [x1, y1] = hull.back();
            if (__int128_t{x1 - x0} * (y - y0) > __int128_t{y1 - y0} * (x - x0))
            {
                break;
            }
            hull.pop_back();
        }
        hull.emplace_back(x, y);
    }
    return hull;
}

} // namespace

OrnCertificate
OrnCertify(const OrnRouting& routing, OrnMethod method, double workLimit)
{
    return CertifyWithLoads(routing, method, workLimit, nullptr);
}

// Each class may have its own worst demand for a link, so their worst loads add up.
OrnClassCertificate
OrnCertifyClasses(const OrnRouting& routing, OrnMethod method, double workLimit)
{
    const Ptr<const OrnRouting> urgent = routing.GetUrgentRouting();
    if (!urgent)
    {
        throw OrnError("the routing has no urgent class");
    }
    std::vector<uint64_t> first;
    std::vector<uint64_t> second;
    OrnClassCertificate result{CertifyWithLoads(routing, method, workLimit, &first),
                               CertifyWithLoads(*urgent, method, workLimit, &second),
                               {}};
    // A list of node 0's links stands for every node's.
    std::vector<ClassLoads> links;
    for (size_t link = 0; link < std::max(first.size(), second.size()); ++link)
    {
        links.emplace_back(first[link % first.size()], second[link % second.size()]);
    }
    links = FindLimitingLinks(std::move(links));
    const OrnFraction ordinaryUnit = result.ordinary.throughput * links.front().first;
    const OrnFraction urgentUnit = result.urgent.throughput * links.back().second;
    result.corners.push_back({result.ordinary.throughput, 0});
    for (size_t i = 1; i < links.size(); ++i)
    {
        // The rates that fill both of two links.
        const auto [x0, y0] = links[i - 1];
        const auto [x1, y1] = links[i];
        const OrnInteger determinant = OrnInteger(x0) * y1 - OrnInteger(x1) * y0;
        result.corners.push_back({ordinaryUnit * OrnRatio(y1 - y0, determinant),
                                  urgentUnit * OrnRatio(x0 - x1, determinant)});
    }
    result.corners.push_back({0, result.urgent.throughput});
    return result;
}

} // namespace ns3
