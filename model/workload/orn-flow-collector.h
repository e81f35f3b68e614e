// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_COLLECTOR_H
#define ORN_FLOW_COLLECTOR_H

#include "../base/orn-table-reader.h"
#include "orn-flow-file.h"

#include <map>

namespace ns3
{

/// Gathers the flows that a format's reader finds, and applies the rules that all formats share.
class OrnFlowCollector
{
  public:
    /// @param table whose current line is blamed in errors; it must outlive the collector
    OrnFlowCollector(const OrnTableReader& table,
                     std::string format,
                     int64_t timeUnitPs,
                     std::function<void(const std::string&)> checkTransport = {});

    /// @return a host's number, refused if it is past the limit
    uint32_t Host(uint64_t number);

    /// @return the index of a TCP variant, which is added to the workload's if it is new
    uint8_t TcpVariant(size_t column);

    /// @return a transport, which is added to the workload's if it is new
    OrnTransport Transport(size_t column);

    /// @return the index of a workload's name, which is added to the parts if it is new
    uint16_t Part(size_t column);

    /// @param numbered false if the row gives no id
    void Add(const OrnFlow& flow, bool numbered);

    /// @return the number of flows so far
    uint64_t Size() const;

    /// Tell the user something about the reading, unless the note is empty.
    void Note(std::string note);

    /// @return the flows in order of start time; a file without any is refused
    OrnFlowFile Finish();

  private:
    uint8_t AddName(std::vector<std::string>& names,
                    std::string name,
                    size_t column,
                    const char* kind,
                    const char* examples) const;

    const OrnTableReader& m_table;
    std::function<void(const std::string&)> m_checkTransport;
    OrnFlowFile m_file;
    std::map<std::string, uint16_t, std::less<>> m_parts;
    uint64_t m_bytes{0};
    bool m_numbered{true};
};

} // namespace ns3

#endif // ORN_FLOW_COLLECTOR_H
