// SPDX-License-Identifier: GPL-2.0-only

#include "bench-traces.h"

#include "ns3/orn-error.h"

#include <fstream>

namespace ns3::orncli
{

namespace
{

constexpr uint32_t TRACE_RANKS = 100;
constexpr uint32_t TRACE_MESSAGE_BYTES = 65536;

void
WriteHtsimRing(std::ostream& file, uint32_t steps)
{
    const uint32_t all = steps * TRACE_RANKS;
    file << "Nodes " << TRACE_RANKS << "\nConnections " << all << "\nTriggers " << all << '\n';
    for (uint32_t i = 0; i < all; ++i)
    {
        const uint32_t before = i - i % TRACE_RANKS + (i + TRACE_RANKS - 1) % TRACE_RANKS;
        file << i % TRACE_RANKS << "->" << (i + 1) % TRACE_RANKS << " id " << i + 1
             << (i < TRACE_RANKS ? " start 0"
                                 : " trigger " + std::to_string(before - TRACE_RANKS + 1))
             << " size " << TRACE_MESSAGE_BYTES << " recv_done_trigger " << i + 1 << '\n';
    }
    for (uint32_t i = 1; i <= all; ++i)
    {
        file << "trigger id " << i << " oneshot\n";
    }
}

void
WriteGoalRing(std::ostream& file, uint32_t steps)
{
    file << "num_ranks " << TRACE_RANKS << '\n';
    for (uint32_t rank = 0; rank < TRACE_RANKS; ++rank)
    {
        file << "rank " << rank << " {\n";
        for (uint32_t i = 0; i < steps; ++i)
        {
            file << 'l' << i << ": ";
            if (i % 2 == 0)
            {
                file << "calc 1000\n";
            }
            else
            {
                const bool send = i % 4 == 1;
                file << (send ? "send " : "recv ") << TRACE_MESSAGE_BYTES
                     << (send ? "b to " : "b from ")
                     << (rank + (send ? 1 : TRACE_RANKS - 1)) % TRACE_RANKS << " tag 0\n";
            }
            if (i > 0)
            {
                file << 'l' << i << " requires l" << i - 1 << '\n';
            }
        }
        file << "}\n";
    }
}

std::string
EncodeVarint(uint64_t value)
{
    std::string bytes;
    for (; value >= 0x80; value >>= 7)
    {
        bytes += static_cast<char>(value | 0x80);
    }
    return bytes + static_cast<char>(value);
}

std::string
EncodeField(uint32_t field, uint64_t value)
{
    return EncodeVarint(field << 3) + EncodeVarint(value);
}

std::string
EncodeField(uint32_t field, const std::string& bytes)
{
    return EncodeVarint(field << 3 | 2) + EncodeVarint(bytes.size()) + bytes;
}

/// The same operations as in GOAL, with the field numbers of Chakra's schema 0.0.4.
void
WriteChakraRank(std::ostream& file, uint32_t rank, uint32_t steps)
{
    const auto attribute = [](const std::string& name, uint64_t value) {
        return EncodeField(10, EncodeField(1, name) + EncodeField(9, value));
    };
    const auto write = [&file](const std::string& message) {
        file << EncodeVarint(message.size()) << message;
    };
    write(EncodeField(1, "0.0.4"));
    for (uint32_t i = 0; i < steps; ++i)
    {
        const bool send = i % 4 == 1;
        write(EncodeField(1, i) + EncodeField(2, "node " + std::to_string(i)) +
              EncodeField(3, i % 2 == 0 ? 4 : 5 + i % 4 / 2) +
              (i > 0 ? EncodeField(5, EncodeVarint(i - 1)) : "") +
              (i % 2 == 0 ? EncodeField(7, 1)
                          : attribute("comm_size", TRACE_MESSAGE_BYTES) +
                                attribute(send ? "comm_dst" : "comm_src",
                                          (rank + (send ? 1 : TRACE_RANKS - 1)) % TRACE_RANKS)));
    }
}

} // namespace

void
WriteBenchTrace(const std::string& format, const std::string& path, uint32_t operations)
{
    const uint32_t steps = operations / TRACE_RANKS;
    const bool chakra = format == "chakra";
    for (uint32_t rank = 0; rank < (chakra ? TRACE_RANKS : 1); ++rank)
    {
        const std::string name = chakra ? path + '.' + std::to_string(rank) + ".et" : path;
        std::ofstream file(name, std::ios::binary);
        if (chakra)
        {
            WriteChakraRank(file, rank, steps);
        }
        else
        {
            (format == "goal" ? WriteGoalRing : WriteHtsimRing)(file, steps);
        }
        if (!file.flush())
        {
            throw OrnError(name, ": cannot write");
        }
    }
}

} // namespace ns3::orncli
