// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/design-options.h"
#include "options/estimate-options.h"
#include "options/link-options.h"
#include "options/topology-options.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/orn-atomic-file.h"
#include "ns3/orn-bounds.h"
#include "ns3/orn-demand.h"
#include "ns3/orn-fields.h"
#include "ns3/orn-optimum.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

namespace
{

/// The names of the methods, in the order of OrnMethod.
const std::vector<std::string> CERTIFY_METHODS{"auto", "matching", "symmetry", "separable"};

/// The figures of a certificate, kept both as JSON fields and as lines for a reader.
class CertificateText
{
  public:
    void AddField(const std::string& name, OrnValue value)
    {
        m_fields.emplace_back(name, std::move(value));
    }

    template <typename... Parts>
    void AddLine(const char* label, const Parts&... parts)
    {
        m_lines << std::left << std::setw(19) << label;
        (m_lines << ... << parts) << '\n';
    }

    void AddFraction(const char* name,
                     const char* label,
                     const OrnFraction& value,
                     const char* unit = "")
    {
        AddField(name, value.str());
        std::ostringstream decimal;
        if (denominator(value) != 1)
        {
            decimal << " = " << value.convert_to<double>();
        }
        AddLine(label, value.str(), decimal.str(), unit);
    }

    void AddLink(const OrnSchedule& schedule, const OrnLink& link)
    {
        const OrnMatching matching = schedule.GetMatching(schedule.GetStep(link.slot, link.port));
        const OrnNodeId peer = schedule.GetPeer(link.node, matching);
        AddField("link_src", uint64_t{link.node});
        AddField("link_dst", uint64_t{peer});
        AddField("link_slot", uint64_t{link.slot});
        AddField("link_port", uint64_t{link.port});
        const std::string port =
            schedule.GetNUplinks() > 1 ? ", port " + std::to_string(link.port) : "";
        AddLine("most loaded link",
                "node ",
                link.node,
                " to node ",
                peer,
                " in slot ",
                link.slot,
                port);
    }

    void AddList(const std::string& name, const std::string& items)
    {
        m_lists += ",\n  \"" + name + "\": [" + items + "]";
    }

    void AddPermutation(const std::vector<uint32_t>& permutation)
    {
        std::string all;
        constexpr size_t SHOWN = 32;
        std::string shown;
        for (size_t node = 0; node < permutation.size(); ++node)
        {
            all += (node == 0 ? "" : ", ") + std::to_string(permutation[node]);
            shown += node < SHOWN ? (node == 0 ? "" : " ") + std::to_string(permutation[node]) : "";
        }
        AddList("permutation", all);
        AddLine("worst permutation",
                shown,
                permutation.size() > SHOWN ? " ... (--json has all)" : "");
    }

    std::string Render(bool json) const
    {
        if (!json)
        {
            return m_lines.str();
        }
        std::string text = OrnToJson(m_fields);
        return text.insert(text.rfind("\n}"), m_lists);
    }

  private:
    OrnFields m_fields;
    std::ostringstream m_lines;
    std::string m_lists; ///< the JSON fields that are arrays
};

void
DeclareCertify(Options& options)
{
    AddDesignOptions(options);
    options.Add(
        "demand",
        "certify the demand in this file, a matrix or a list of pairs, instead of the worst");
    options.Add("method", "auto, matching, symmetry or separable; all agree", "auto");
    options.AddFlag("optimize", "find the best routing for the schedule, by a linear program");
    options.Add("max-latency", "with --optimize: slots that a path may take; by default VLB's");
    options.Add("save-routing", "with --optimize: write a file for --routing=file:PATH");
    options.Add("save-dual", "with --optimize: write the dual solution, the proof, as CSV");
    AddEstimateOptions(options);
    options.AddFlag("json", "print JSON");
}

void
RefuseCertifyOptions(const Options& options, const std::vector<std::string>& names, const char* why)
{
    for (const std::string& name : names)
    {
        if (options.Given(name))
        {
            throw options.Error(name, why);
        }
    }
}

void
AddCertificate(CertificateText& text, const OrnSchedule& schedule, const OrnCertificate& found)
{
    const uint32_t nodes = schedule.GetNNodes();
    const uint32_t uplinks = schedule.GetNUplinks();
    const auto rate = found.throughput.convert_to<double>();
    const uint64_t bound = OrnLatencyBound(nodes, found.throughput, uplinks);
    const double ratio = static_cast<double>(found.maxLatency) / static_cast<double>(bound);
    const double scallop = OrnScallopedLatency(nodes, rate, uplinks);
    text.AddFraction("throughput", "throughput", found.throughput);
    text.AddField("max_latency", found.maxLatency);
    text.AddLine("max latency", found.maxLatency, " slots");
    text.AddFraction("mean_latency", "mean latency", found.meanLatency, " slots");
    text.AddFraction("mean_hops", "mean hops", found.meanHops);
    text.AddField("lower_bound", bound);
    text.AddField("latency_over_bound", ratio);
    text.AddLine("lower bound",
                 bound,
                 " slots at this throughput; the design takes ",
                 std::round(ratio * 100) / 100,
                 " times that");
    text.AddField("mean_lower_bound", OrnMeanLatencyBound(nodes, found.throughput, uplinks));
    text.AddField("explicit_bound", OrnExplicitLatencyBound(nodes, rate, uplinks));
    text.AddField("l_star", scallop);
    text.AddLine("L*", scallop, " slots, the best up to a constant factor");
    text.AddFraction("throughput_bound",
                     "throughput bound",
                     OrnThroughputBound(nodes, found.maxLatency, uplinks),
                     " at this latency");
    text.AddLink(schedule, found.link);
    text.AddPermutation(found.permutation);
    text.AddField("method", CERTIFY_METHODS[static_cast<size_t>(found.method)]);
}

void
AddEstimate(CertificateText& text,
            const Options& options,
            const OrnRouting& routing,
            const OrnCertificate& found)
{
    const std::optional<OrnConditions> conditions = ReadConditions(options);
    if (!conditions)
    {
        return;
    }
    const std::optional<OrnEstimate> estimate = OrnEstimateQueues(routing, found, *conditions);
    for (const auto& [name, value] : GetEstimateFields(*conditions, estimate))
    {
        text.AddField(name, value);
    }
    const int64_t slotPs = SlotPicoseconds(options);
    text.AddField("slot_s", static_cast<double>(slotPs) / ORN_PS_PER_SECOND);
    if (!estimate)
    {
        text.AddLine("estimates",
                     "none: a load of ",
                     conditions->load,
                     " is at or above the guarantee, so queues may grow without end");
        return;
    }
    text.AddLine("estimates",
                 "not bounds: for paced sources at ",
                 std::round(1000 * conditions->load / found.throughput.convert_to<double>()) / 10,
                 "% of the guarantee, with ",
                 options.Text("delay"),
                 " for each hop");
    const auto inTime = [slotPs](double slots) {
        std::ostringstream both;
        both << std::fixed << std::setprecision(0) << "about " << slots << " slots, "
             << std::setprecision(3) << slots * static_cast<double>(slotPs) / 1e6 << " us";
        return both.str();
    };
    text.AddLine("  mean latency", inTime(estimate->meanLatency));
    text.AddLine("  p99 latency", inTime(static_cast<double>(estimate->p99Latency)));
    text.AddLine("  node buffer",
                 "about ",
                 estimate->nodeCells,
                 " cells for 99% of the time, ",
                 std::llround(estimate->meanNodeCells),
                 " on average");
}

std::string
DualToCsv(const OrnSchedule& schedule, const OrnLinkCosts& costs)
{
    const size_t nodes = schedule.GetNNodes();
    const size_t uplinks = schedule.GetNUplinks();
    const size_t steps = schedule.GetPeriod() * uplinks;
    std::ostringstream text;
    text << "src,dst,node,slot,port,cost\n";
    for (size_t i = 0; i < costs.size(); ++i)
    {
        const size_t pair = i / steps / nodes;
        if (costs[i] != 0)
        {
            text << pair / nodes << ',' << pair % nodes << ',' << i / steps % nodes << ','
                 << i % steps / uplinks << ',' << i % uplinks << ',' << costs[i] << '\n';
        }
    }
    return text.str();
}

void
AddOptimum(CertificateText& text, const Options& options, Ptr<OrnSchedule> schedule)
{
    // Opened first, so that a place that cannot be written is found before the long solve.
    std::map<std::string, OrnAtomicFile> files;
    for (const char* name : {"save-routing", "save-dual"})
    {
        if (options.Has(name))
        {
            options.Read(name, [&](const std::string& path) { files.try_emplace(name, path); });
        }
    }
    OrnRequireSmallProgram(*schedule);
    const uint32_t latency = options.Has("max-latency")
                                 ? options.Count("max-latency", 1, ORN_MAX_PROGRAM_LATENCY)
                                 : OrnCertify(*MakeRouting(options, schedule)).maxLatency;
    const OrnOptimum optimum = OrnOptimizeRouting(schedule, latency);
    text.AddField("routing", std::string("optimal"));
    text.AddField("latency_limit", uint64_t{latency});
    text.AddLine("routing", "the best within ", latency, " slots");
    text.AddFraction("dual_bound", "dual bound", optimum.upperBound, ", which no routing exceeds");
    AddCertificate(text, *schedule, optimum.certificate);
    AddEstimate(text, options, *optimum.routing, optimum.certificate);
    for (auto& [name, file] : files)
    {
        file.Write(name == "save-dual" ? DualToCsv(*schedule, optimum.costs)
                                       : optimum.routing->ToCsv());
        file.Close();
    }
    for (auto& [name, file] : files)
    {
        file.Commit();
    }
}

void
AddUrgentClass(CertificateText& text, const OrnClassCertificate& found)
{
    const OrnCertificate& urgent = found.urgent;
    text.AddLine("urgent class", "by itself, as the ordinary class is above");
    text.AddFraction("urgent_throughput", "  throughput", urgent.throughput);
    text.AddField("urgent_max_latency", urgent.maxLatency);
    text.AddLine("  max latency", urgent.maxLatency, " slots");
    text.AddFraction("urgent_mean_latency", "  mean latency", urgent.meanLatency, " slots");
    text.AddFraction("urgent_mean_hops", "  mean hops", urgent.meanHops);
    text.AddLine("both together", "any rates up to the lines that join these");
    std::string corners;
    for (const auto& [first, second] : found.corners)
    {
        corners +=
            (corners.empty() ? "[\"" : ", [\"") + first.str() + "\", \"" + second.str() + "\"]";
        text.AddLine("",
                     "ordinary ",
                     first.convert_to<double>(),
                     ", urgent ",
                     second.convert_to<double>());
    }
    text.AddList("joint_rates", corners);
}

/// Say how a routing differs from its plain form.
void
AddRoutingName(CertificateText& text, const Options& options, const OrnRouting& routing)
{
    std::ostringstream name;
    name << options.Text("routing") << std::setprecision(13);
    text.AddField("routing", options.Text("routing"));
    for (const auto& [attribute, field, words] :
         {std::tuple("HopPrice", "hop_price", ", hop price "),
          std::tuple("UrgentHopPrice", "urgent_hop_price", ", urgent hop price ")})
    {
        if (DoubleValue price; routing.GetAttributeFailSafe(attribute, price) && price.Get() >= 0)
        {
            text.AddField(field, price.Get());
            name << words << price.Get();
        }
    }
    if (BooleanValue early; routing.GetAttributeFailSafe("EarlyStart", early) && early.Get())
    {
        text.AddField("early_start", true);
        name << ", early start";
    }
    text.AddLine("routing", name.str());
}

void
AddRouting(CertificateText& text,
           const Options& options,
           Ptr<OrnSchedule> schedule,
           const OrnDemand& demand)
{
    const Ptr<OrnRouting> routing = MakeRouting(options, schedule);
    AddRoutingName(text, options, *routing);
    if (routing->GetUrgentRouting())
    {
        RefuseCertifyOptions(options,
                             {"demand", "load", "delay"},
                             "is for one class, and the routing has two");
    }
    if (demand.empty())
    {
        const std::string& name = options.Choice("method", CERTIFY_METHODS);
        const auto method =
            static_cast<OrnMethod>(std::find(CERTIFY_METHODS.begin(), CERTIFY_METHODS.end(), name) -
                                   CERTIFY_METHODS.begin());
        if (routing->GetUrgentRouting())
        {
            const OrnClassCertificate found = OrnCertifyClasses(*routing, method);
            AddCertificate(text, *schedule, found.ordinary);
            AddUrgentClass(text, found);
            return;
        }
        const OrnCertificate found = OrnCertify(*routing, method);
        AddCertificate(text, *schedule, found);
        AddEstimate(text, options, *routing, found);
        return;
    }
    const OrnDemandCertificate found = options.Read("demand", [&](const std::string&) {
        return OrnCertifyDemand(*routing, demand);
    });
    text.AddField("demand", options.Text("demand"));
    text.AddLine("demand", options.Text("demand"));
    text.AddFraction("throughput", "throughput", found.throughput, " at the busiest node");
    text.AddFraction("scale", "scale", found.scale, " times the demand fits");
    text.AddLink(*schedule, found.link);
}

int
ExecuteCertify(Options& options)
{
    const bool json = options.Flag("json");
    const bool optimize = options.Flag("optimize");
    if (optimize)
    {
        RefuseCertifyOptions(
            options,
            {"routing", "hop-price", "urgent-hop-price", "early-start", "demand", "method"},
            "does not go with --optimize");
    }
    else
    {
        RefuseCertifyOptions(options,
                             {"max-latency", "save-routing", "save-dual"},
                             "needs --optimize");
    }
    if (!ReadConditions(options))
    {
        RefuseCertifyOptions(options,
                             {"rate", "cell", "header", "guard", "slot"},
                             "needs --load or --delay");
    }
    else
    {
        ApplyTopologyLinks(options);
    }
    OrnDemand demand;
    if (options.Has("demand"))
    {
        RefuseCertifyOptions(options, {"method", "load", "delay"}, "does not go with --demand");
        OrnDemandFile file =
            OrnReadDemandFile(options.Text("demand"),
                              options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : 0);
        for (const std::string& note : file.notes)
        {
            std::cerr << options.Text("demand") << ": " << note << '\n';
        }
        demand = std::move(file.demand);
    }
    const Ptr<OrnSchedule> schedule =
        MakeSchedule(options, demand.empty() ? DEFAULT_NODES : demand.size());
    CertificateText text;
    text.AddField("design", schedule->Describe());
    text.AddField("nodes", uint64_t{schedule->GetNNodes()});
    text.AddField("uplinks", uint64_t{schedule->GetNUplinks()});
    text.AddField("period", uint64_t{schedule->GetPeriod()});
    text.AddLine("schedule", DescribeSchedule(*schedule));
    if (optimize)
    {
        AddOptimum(text, options, schedule);
    }
    else
    {
        AddRouting(text, options, schedule, demand);
    }
    std::cout << text.Render(json);
    return 0;
}

const Command g_certifyCommand("certify",
                               "work out the exact throughput and latency that a design guarantees",
                               DeclareCertify,
                               ExecuteCertify);

} // namespace

} // namespace ns3::orncli
