// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_EVENT_QUEUE_H
#define ORN_EVENT_QUEUE_H

#include "ns3/event-id.h"

#include <functional>
#include <vector>

namespace ns3
{

/**
 * Events in picoseconds, whatever the simulator's resolution. They share one pending ns-3 event,
 * and none is allocated. Those of one time run in the order in which they were added.
 */
class OrnEventQueue
{
  public:
    /// A kind of event, which is about one object of a type.
    template <typename Subject>
    struct Kind
    {
        uint32_t index;
    };

    OrnEventQueue() = default;
    OrnEventQueue(const OrnEventQueue&) = delete;
    ~OrnEventQueue();

    template <typename Subject, typename Handler>
    Kind<Subject> AddKind(Handler handle)
    {
        m_handlers.emplace_back(
            [handle](void* subject) { handle(*static_cast<Subject*>(subject)); });
        return {static_cast<uint32_t>(m_handlers.size() - 1)};
    }

    /// The subject must stay where it is until then.
    template <typename Subject>
    void Add(int64_t ps, Kind<Subject> kind, Subject& subject)
    {
        Push({ps, m_added++, kind.index, &subject});
    }

    /// @return the time of the event that is running, else the simulator's
    int64_t GetNow() const
    {
        return m_running ? m_nowPs : GetSimulatorNow();
    }

  private:
    struct Event
    {
        int64_t ps;
        uint32_t order; ///< it may wrap round
        uint32_t kind;
        void* subject;
    };

    struct Later
    {
        bool operator()(const Event& a, const Event& b) const
        {
            return a.ps != b.ps ? a.ps > b.ps : static_cast<int32_t>(a.order - b.order) > 0;
        }
    };

    static int64_t GetSimulatorNow();
    void Push(const Event& event);
    void Run();
    void Wake();

    std::vector<std::function<void(void*)>> m_handlers;
    std::vector<Event> m_heap;
    uint32_t m_added{0};
    int64_t m_nowPs{0};
    int64_t m_stepPs{
        0}; ///< the simulator's resolution; 0 if it is finer than ours, or not yet known
    int64_t m_wakePs{INT64_MAX};
    EventId m_event;
    bool m_running{false};
};

} // namespace ns3

#endif // ORN_EVENT_QUEUE_H
