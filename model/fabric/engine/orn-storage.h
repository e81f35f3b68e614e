// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_STORAGE_H
#define ORN_STORAGE_H

#include "ns3/orn-cell.h"
#include "ns3/orn-types.h"

#include <array>
#include <boost/container/vector.hpp>
#include <cstdlib>
#include <limits>
#include <map>
#include <memory>
#include <sys/mman.h>
#include <vector>

// The engine's plain containers. None allocates per element once it has warmed up.

namespace ns3
{

/// A cell time or step that never comes.
constexpr uint64_t ORN_NEVER = std::numeric_limits<uint64_t>::max();

/// Cells that are handled together. Unlike std::vector it can grow without writing.
using OrnBatch = boost::container::vector<OrnCell>;

/// @return the first of @p count new elements, not initialised, at the end of a vector
template <typename T>
T*
OrnExtend(boost::container::vector<T>& vector, size_t count)
{
    vector.resize(vector.size() + count, boost::container::default_init);
    return vector.data() + vector.size() - count;
}

/// Cells with the links that they are to take.
struct OrnRouted
{
    OrnBatch cells;
    boost::container::vector<OrnMatching> links;

    void Add(const OrnCell& cell, OrnMatching link)
    {
        cells.push_back(cell);
        links.push_back(link);
    }

    void Clear()
    {
        cells.clear();
        links.clear();
    }
};

/// An array of zeros whose pages take memory only once they are written.
template <typename T>
class OrnZeroedArray
{
  public:
    explicit OrnZeroedArray(size_t size)
        : m_block(std::calloc(size * sizeof(T) + LINE, 1), &std::free)
    {
        if (!m_block)
        {
            throw std::bad_alloc();
        }
        const size_t bytes = size * sizeof(T);
        m_data = static_cast<T*>(Align(LINE, bytes + LINE));
#ifdef MADV_HUGEPAGE
        // Random access to a table of megabytes is bound by TLB misses. A far larger table is
        // likely to stay sparse, and huge pages would make all of it resident.
        if (bytes >= 2 * HUGE_PAGE && bytes <= 64 * HUGE_PAGE)
        {
            madvise(Align(HUGE_PAGE, bytes), bytes - HUGE_PAGE, MADV_HUGEPAGE);
        }
#endif
    }

    T& operator[](size_t index) const
    {
        return m_data[index];
    }

    T* Data() const
    {
        return m_data;
    }

  private:
    static constexpr size_t LINE = 64;
    static constexpr size_t HUGE_PAGE = 2 << 20;

    void* Align(size_t alignment, size_t space) const
    {
        void* start = m_block.get();
        return std::align(alignment, 0, start, space);
    }

    std::unique_ptr<void, decltype(&std::free)> m_block;
    T* m_data;
};

/// Elements that are known by index and reused. Index 0 is never given out: it means none.
template <typename T>
class OrnPool
{
  public:
    uint32_t Add(T value)
    {
        if (m_free.empty())
        {
            if (m_items.size() > std::numeric_limits<int32_t>::max())
            {
                throw std::bad_alloc();
            }
            m_items.push_back(std::move(value));
            return m_items.size() - 1;
        }
        const uint32_t index = m_free.back();
        m_free.pop_back();
        m_items[index] = std::move(value);
        return index;
    }

    void Remove(uint32_t index)
    {
        m_free.push_back(index);
    }

    T& operator[](uint32_t index)
    {
        return m_items[index];
    }

    const T& operator[](uint32_t index) const
    {
        return m_items[index];
    }

    size_t GetSize() const
    {
        return m_items.size() - m_free.size() - 1;
    }

    /// @return one past the highest index ever given out
    uint32_t GetEnd() const
    {
        return m_items.size();
    }

  private:
    std::vector<T> m_items{1};
    std::vector<uint32_t> m_free;
};

/// Things that are due in given cell times. Those due together keep their order.
template <typename T>
class OrnAgenda
{
  public:
    void Add(uint64_t tick, const T& item)
    {
        Recent& recent = m_recent[tick % m_recent.size()];
        if (tick != recent.tick)
        {
            recent = {tick, &m_due[tick]};
            if (recent.items->empty() && !m_spare.empty())
            {
                recent.items->swap(m_spare.back());
                m_spare.pop_back();
            }
        }
        recent.items->push_back(item);
        ++m_size;
    }

    uint64_t GetNext() const
    {
        return m_due.empty() ? ORN_NEVER : m_due.begin()->first;
    }

    size_t GetSize() const
    {
        return m_size;
    }

    /// Remove all that is due by @p tick and pass it to @p handle, a vector for each cell time.
    template <typename Handler>
    void Take(uint64_t tick, Handler handle)
    {
        while (GetNext() <= tick)
        {
            std::vector<T> items = std::move(m_due.begin()->second);
            m_recent[GetNext() % m_recent.size()] = {};
            m_due.erase(m_due.begin());
            m_size -= items.size();
            handle(items);
            items.clear();
            m_spare.push_back(std::move(items));
        }
    }

  private:
    struct Recent
    {
        uint64_t tick{ORN_NEVER};
        std::vector<T>* items{nullptr};
    };

    std::map<uint64_t, std::vector<T>> m_due;
    std::vector<std::vector<T>> m_spare;
    std::array<Recent, 128> m_recent; ///< by a tick's low bits, which spares most searches
    size_t m_size{0};
};

} // namespace ns3

#endif // ORN_STORAGE_H
