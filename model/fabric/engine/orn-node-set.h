// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NODE_SET_H
#define ORN_NODE_SET_H

#include "orn-storage.h"

#include <algorithm>
#include <boost/endian/conversion.hpp>

namespace ns3
{

/// A block of consecutive nodes.
struct OrnNodeRange
{
    uint32_t first;
    uint32_t count;

    bool Holds(uint32_t node) const
    {
        return node - first < count;
    }
};

/// The nodes of a range whose link is taken in the current cell time.
class OrnBusyLinks
{
  public:
    explicit OrnBusyLinks(OrnNodeRange range)
        : m_first(range.first),
          m_flags((size_t{range.count} + 63) / 64 * 64)
    {
    }

    /// @return a byte for each position, to be set to 1: cheaper to write than a bit
    uint8_t* GetFlags()
    {
        return m_flags.data();
    }

    /// Mark the nodes of a batch's cells from a position on.
    void Mark(const OrnBatch& batch, size_t from)
    {
        for (size_t i = from; i < batch.size(); ++i)
        {
            m_flags[batch[i].at - m_first] = 1;
        }
    }

    /// Unmark all, given a batch that includes the marked cells.
    void Clear(const OrnBatch& batch)
    {
        if (batch.size() * 128 > m_flags.size())
        {
            std::fill(m_flags.begin(), m_flags.end(), 0);
            return;
        }
        for (const OrnCell& cell : batch)
        {
            m_flags[cell.at - m_first] = 0;
        }
    }

    /// @return a bit for each of 64 positions
    uint64_t GetWord(size_t word) const
    {
        uint64_t bits = 0;
        for (size_t byte = 0; byte < 64; byte += 8)
        {
            // The product gathers the low bits of eight bytes in its top byte.
            const uint64_t eight = boost::endian::load_little_u64(&m_flags[word * 64 + byte]);
            bits |= (eight * 0x0102040810204080ULL >> 56) << byte;
        }
        return bits;
    }

  private:
    uint32_t m_first;
    std::vector<uint8_t> m_flags;
};

/// A set of positions in a range of nodes, visited in order at a cost that follows its size.
class OrnNodeSet
{
  public:
    explicit OrnNodeSet(uint32_t capacity = 0)
        : m_words((capacity + 63) / 64),
          m_summary((m_words.size() + 63) / 64)
    {
    }

    bool HasCapacity() const
    {
        return !m_words.empty();
    }

    bool IsEmpty() const
    {
        return m_usedWords == 0;
    }

    bool Holds(uint32_t index) const
    {
        return (m_words[index / 64] >> index % 64 & 1) != 0;
    }

    void Set(uint32_t index, bool member)
    {
        uint64_t& word = m_words[index / 64];
        const bool wasUsed = word != 0;
        word = (word & ~(1ULL << index % 64)) | static_cast<uint64_t>(member) << index % 64;
        if (wasUsed != (word != 0))
        {
            m_summary[index / 4096] ^= 1ULL << index / 64 % 64;
            m_usedWords += wasUsed ? -1 : 1;
        }
    }

    /// Call @p visit for each member that is not busy. It may remove the member that it is given.
    template <typename Visitor>
    void ForEach(const OrnBusyLinks* busy, Visitor visit) const
    {
        for (size_t group = 0; group < m_summary.size(); ++group)
        {
            for (uint64_t words = m_summary[group]; words != 0; words &= words - 1)
            {
                const uint32_t word = group * 64 + __builtin_ctzll(words);
                uint64_t bits = m_words[word] & ~(busy != nullptr ? busy->GetWord(word) : 0);
                for (; bits != 0; bits &= bits - 1)
                {
                    visit(word * 64 + __builtin_ctzll(bits));
                }
            }
        }
    }

  private:
    std::vector<uint64_t> m_words;
    std::vector<uint64_t> m_summary;
    int32_t m_usedWords{0};
};

} // namespace ns3

#endif // ORN_NODE_SET_H
