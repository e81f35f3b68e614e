// SPDX-License-Identifier: GPL-2.0-only

#include "orn-results-writer.h"

#include "orn-json.h"
#include "report/orn-report.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <boost/sort/spreadsort/float_sort.hpp>
#include <charconv>
#include <cmath>
#include <iomanip>

namespace ns3
{

namespace
{

std::vector<std::string>
ResultFileNames()
{
    std::vector<std::string> names{"summary.json", "flows.csv", "report.html"};
    for (const auto& table : ORN_RESULT_TABLES)
    {
        names.emplace_back(table.name);
    }
    return names;
}

/// A row of flows.csv, built without allocating. Each field is followed by a comma.
class FlowRow
{
  public:
    template <typename... Number>
    void Add(Number... number)
    {
        m_end = std::to_chars(m_end, m_end + FIELD_BYTES, number...).ptr;
        Skip();
    }

    /// Add a time in seconds with all of its digits; a double would lose some after 15 minutes.
    void AddTime(int64_t picoseconds)
    {
        if (picoseconds >= 0)
        {
            m_end = std::to_chars(m_end, m_end + FIELD_BYTES, picoseconds / ORN_PS_PER_SECOND).ptr;
            // A leading 1 keeps the fraction's zeros, and the point then takes its place.
            char* point = m_end;
            const int64_t fraction = ORN_PS_PER_SECOND + picoseconds % ORN_PS_PER_SECOND;
            m_end = std::to_chars(m_end, m_end + FIELD_BYTES, fraction).ptr;
            *point = '.';
            while (m_end[-1] == '0')
            {
                --m_end;
            }
            m_end -= m_end[-1] == '.' ? 1 : 0;
        }
        Skip();
    }

    void Skip()
    {
        *m_end++ = ',';
    }

    /// Write the fields so far, with another character for the last comma.
    void MoveTo(OrnAtomicFile& file, char last)
    {
        m_end[-1] = last;
        file.Write({m_text.data(), size_t(m_end - m_text.data())});
        m_end = m_text.data();
    }

  private:
    static constexpr size_t FIELD_BYTES = 32;
    std::array<char, 16 * FIELD_BYTES> m_text{};
    char* m_end{m_text.data()};
};

void
WriteFlowResults(OrnAtomicFile& file, const OrnRunRecord& record)
{
    file.Write("id,src,dst,bytes,start_s,fct_s,bytes_delivered,transport,tcp,ideal_s,slowdown,"
               "retransmissions,timeouts,reordered,rtt_mean_s\n");
    std::vector<std::string> variants;
    variants.reserve(record.workload.tcpVariants.size());
    for (const std::string& variant : record.workload.tcpVariants)
    {
        variants.push_back("," + OrnCsvField(variant) + ",");
    }
    FlowRow row;
    for (size_t i = 0; i < record.workload.flows.size(); ++i)
    {
        const OrnFlow& flow = record.workload.flows[i];
        const OrnFlowResult& result = record.results[i];
        row.Add(flow.id);
        row.Add(flow.src);
        row.Add(flow.dst);
        row.Add(flow.bytes);
        row.AddTime(flow.startPs);
        row.AddTime(result.fctPs);
        row.Add(result.bytesDelivered);
        row.MoveTo(file, ',');
        file.Write(OrnCsvField(record.workload.GetTransportName(flow)));
        file.Write(flow.transport == OrnTransport::TCP ? variants.at(flow.tcp).c_str() : ",,");
        row.AddTime(record.idealPs[i]);
        const double slowdown = OrnSlowdownOf(record, i);
        std::isfinite(slowdown) ? row.Add(slowdown) : row.Skip();
        row.Add(result.retransmissions);
        row.Add(result.timeouts);
        row.Add(result.reordered);
        row.AddTime(result.meanRttPs);
        row.MoveTo(file, '\n');
    }
}

} // namespace

OrnResultsDirectory::OrnResultsDirectory(const std::string& path)
    : m_directory(path, "run", ResultFileNames())
{
}

void
OrnResultsDirectory::Write(const OrnRunRecord& record, bool withReport)
{
    std::vector<OrnResults> runs(1);
    OrnResults& results = runs[0] = OrnTabulate(record);
    results.summary = OrnSummarize(record);
    WriteFlowResults(m_directory.Add("flows.csv"), record);
    for (const auto& [name, table, column] : ORN_RESULT_TABLES)
    {
        if (!(results.*table).columns.empty())
        {
            m_directory.Add(name).Write((results.*table).ToCsv());
        }
    }
    if (withReport)
    {
        m_directory.Add("report.html").Write(OrnReportOf(runs).Render());
    }
    m_directory.Add("summary.json").Write(OrnToJson(results.summary));
    m_directory.Commit();
}

std::string
OrnSettingName(const std::string& option)
{
    // These two would share their names with results.
    std::string name = option == "flows" ? "flows_file" : option == "slots" ? "slot_limit" : option;
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

OrnFields
OrnSummarize(const OrnRunRecord& record)
{
    uint64_t offered = 0;
    uint64_t delivered = 0;
    std::vector<double> fct;
    for (size_t i = 0; i < record.workload.flows.size(); ++i)
    {
        offered += record.workload.flows[i].bytes;
        delivered += record.results[i].bytesDelivered;
        if (record.results[i].fctPs >= 0)
        {
            fct.push_back(OrnInSeconds(record.results[i].fctPs));
        }
    }
    boost::sort::spreadsort::float_sort(fct.begin(), fct.end());
    OrnFields fields{{"format_version", ORN_RESULTS_FORMAT_VERSION},
                     {"flows", uint64_t(record.workload.flows.size())},
                     {"flows_finished", uint64_t(fct.size())},
                     {"bytes_offered", offered},
                     {"bytes_delivered", delivered},
                     {"fct_p50_s", OrnQuantileOf(fct, 0.5)},
                     {"fct_p99_s", OrnQuantileOf(fct, 0.99)}};
    fields.insert(fields.end(), record.fields.begin(), record.fields.end());
    return fields;
}

void
OrnPrintSummary(std::ostream& out, const OrnRunRecord& record)
{
    if (OrnFieldOf(record.fields, "partial") == OrnValue(true))
    {
        out << "PARTIAL RESULTS: the run was interrupted\n";
    }
    for (const auto& [title, text] : OrnHeadlines(OrnSummarize(record), ", "))
    {
        out << std::left << std::setw(17) << title << text << '\n';
    }
    const OrnTextTable classes = OrnClassOverview(OrnTabulateClasses(record));
    if (classes.size() > 2)
    {
        out << '\n';
        OrnPrintAligned(out, classes);
    }
}

} // namespace ns3
