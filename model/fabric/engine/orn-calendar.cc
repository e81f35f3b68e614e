// SPDX-License-Identifier: GPL-2.0-only

#include "orn-calendar.h"

#include <algorithm>

namespace ns3
{

OrnCalendar::OrnCalendar(size_t horizon)
    : m_mask((size_t{2} << (63 - __builtin_clzll(horizon | 1))) - 1),
      m_pages(m_mask + 1),
      m_chains(m_mask + 1)
{
}

void
OrnCalendar::Extend(size_t index)
{
    Chunk* chunk = m_free;
    if (chunk != nullptr)
    {
        m_free = chunk->next;
    }
    else
    {
        if (m_slabUsed == m_slabSize)
        {
            m_slabSize = std::clamp<size_t>(m_slabSize * 4, 256, 32768);
            m_slabs.emplace_back(m_slabSize);
            m_slabUsed = 0;
        }
        chunk = &m_slabs.back()[m_slabUsed++];
    }
    chunk->next = nullptr;
    Chain& chain = m_chains[index];
    (chain.first == nullptr ? chain.first : chain.last->next) = chunk;
    chain.last = chunk;
    m_pages[index] = {chunk->cells, chunk->cells + CHUNK_CELLS};
}

size_t
OrnCalendar::GetFill(size_t index, const Chunk* chunk) const
{
    return chunk->next != nullptr ? CHUNK_CELLS : m_pages[index].cursor - chunk->cells;
}

void
OrnCalendar::Take(uint64_t step, OrnBatch& batch)
{
    const size_t index = step & m_mask;
    for (Chunk* chunk = m_chains[index].first; chunk != nullptr;)
    {
        Chunk* next = chunk->next;
        for (size_t cell = 0; next != nullptr && cell < CHUNK_CELLS; cell += 2)
        {
            __builtin_prefetch(&next->cells[cell]);
        }
        const size_t fill = GetFill(index, chunk);
        std::copy_n(chunk->cells, fill, OrnExtend(batch, fill));
        chunk->next = m_free;
        m_free = chunk;
        chunk = next;
    }
    m_chains[index] = {};
    m_pages[index] = {};
}

size_t
OrnCalendar::CountCells() const
{
    size_t cells = 0;
    for (size_t index = 0; index <= m_mask; ++index)
    {
        for (const Chunk* chunk = m_chains[index].first; chunk != nullptr; chunk = chunk->next)
        {
            cells += GetFill(index, chunk);
        }
    }
    return cells;
}

} // namespace ns3
