// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CALENDAR_H
#define ORN_CALENDAR_H

#include "orn-storage.h"

namespace ns3
{

/// Cells filed by the step in which they will leave, within a fixed horizon.
class OrnCalendar
{
    struct Page;

  public:
    /// Files cells. It copies what it needs of the calendar, so that a loop keeps that in
    /// registers.
    class Pen
    {
      public:
        explicit Pen(OrnCalendar& calendar)
            : m_calendar(calendar),
              m_pages(calendar.m_pages.Data()),
              m_mask(calendar.m_mask)
        {
        }

        void Add(uint64_t step, const OrnCell& cell) const
        {
            Page& page = m_pages[step & m_mask];
            if (page.cursor == page.limit)
            {
                m_calendar.Extend(step & m_mask);
            }
            OrnCell* place = page.cursor++;
            __builtin_prefetch(place + PREFETCH_AHEAD, 1);
            *place = cell;
        }

      private:
        OrnCalendar& m_calendar;
        Page* m_pages;
        size_t m_mask;
    };

    /// @param horizon cells are filed fewer than so many steps ahead
    explicit OrnCalendar(size_t horizon);

    bool IsEmpty(uint64_t step) const
    {
        return m_pages[step & m_mask].cursor == nullptr;
    }

    /// Move a step's cells to a batch, in the order in which they were filed.
    void Take(uint64_t step, OrnBatch& batch);

    /// @return the number of cells, by walking the pages
    size_t CountCells() const;

  private:
    static constexpr size_t CHUNK_CELLS = 42;
    static constexpr size_t PREFETCH_AHEAD = 4;

    struct Chunk
    {
        OrnCell cells[CHUNK_CELLS];
        Chunk* next;
    };

    /// The free part of a step's last chunk.
    struct Page
    {
        OrnCell* cursor;
        OrnCell* limit;
    };

    struct Chain
    {
        Chunk* first;
        Chunk* last;
    };

    void Extend(size_t index);
    size_t GetFill(size_t index, const Chunk* chunk) const;

    size_t m_mask;
    OrnZeroedArray<Page> m_pages;
    OrnZeroedArray<Chain> m_chains;
    Chunk* m_free{nullptr};
    std::vector<OrnZeroedArray<Chunk>> m_slabs;
    size_t m_slabSize{0};
    size_t m_slabUsed{0};
};

} // namespace ns3

#endif // ORN_CALENDAR_H
