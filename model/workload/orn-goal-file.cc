// SPDX-License-Identifier: GPL-2.0-only

#include "orn-goal-file.h"

#include "../base/orn-line-reader.h"
#include "orn-job-waits.h"
#include "orn-message-matcher.h"

#include "ns3/orn-error.h"
#include "ns3/orn-types.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <unordered_map>

namespace ns3
{

namespace
{

bool
IsCompiledGoal(std::string_view head)
{
    return head.substr(0, 8) == std::string_view("\x7f\x10\0\0\0\0\0\0", 8);
}

/// The words of a GOAL file, line by line, without its comments.
class GoalWords
{
  public:
    GoalWords(std::istream& stream, const std::string& name)
        : m_lines(stream, name)
    {
    }

    /// Move to the first word of the next line. @return false at the end of the file
    bool NextLine()
    {
        if (!m_lines.Next(m_line))
        {
            if (m_commentLine != 0)
            {
                throw ErrorAt(m_commentLine, "a comment is never closed");
            }
            return false;
        }
        m_rest = m_line;
        Take();
        return true;
    }

    /// @return the next word, which is empty at the line's end
    std::string_view Peek() const
    {
        return m_word;
    }

    /// @return Peek(), and move past it
    std::string_view Take()
    {
        const std::string_view taken = m_word;
        SkipSpace();
        const auto ends = [](char c) {
            return IsBlank(c) || c == ':' || c == '{' || c == '}' || c == '/' || c == '#';
        };
        const size_t length = std::find_if(m_rest.begin(), m_rest.end(), ends) - m_rest.begin();
        m_word = m_rest.substr(0, std::max<size_t>(length, 1));
        m_rest.remove_prefix(m_word.size());
        return taken;
    }

    /// Move past a word if it is next. @return true if it was
    bool Accept(std::string_view word)
    {
        const bool next = m_word == word;
        if (next)
        {
            Take();
        }
        return next;
    }

    void Expect(std::string_view word)
    {
        if (!Accept(word))
        {
            throw Unexpected(word.empty() ? "the end of the line" : Quote(word));
        }
    }

    /// @return a whole number @param unit what follows it, with or without a space
    uint64_t TakeCount(const char* what, std::string_view unit = "")
    {
        std::string_view text = m_word;
        const bool joined =
            !unit.empty() && text.size() > 1 && text.substr(text.size() - 1) == unit;
        text.remove_suffix(joined ? 1 : 0);
        uint64_t count = 0;
        const auto read = std::from_chars(text.data(), text.data() + text.size(), count);
        if (read.ec != std::errc() || read.ptr != text.data() + text.size())
        {
            try
            {
                count = OrnParseCount(text);
            }
            catch (const OrnError&)
            {
                throw Unexpected(what);
            }
        }
        Take();
        if (!unit.empty() && !joined)
        {
            Expect(unit);
        }
        return count;
    }

    uint64_t Line() const
    {
        return m_lines.Line();
    }

    template <typename... Parts>
    OrnError ErrorAt(uint64_t line, const Parts&... cause) const
    {
        return OrnError(m_lines.Name(), ", line ", line, ": ", cause...);
    }

    template <typename... Parts>
    OrnError Error(const Parts&... cause) const
    {
        return ErrorAt(Line(), cause...);
    }

    OrnError Unexpected(const std::string& expected) const
    {
        return Error("expected ",
                     expected,
                     ", not ",
                     m_word.empty() ? "the end of the line" : Quote(m_word));
    }

    static std::string Quote(std::string_view word)
    {
        constexpr size_t LONGEST = 40;
        return "'" + std::string(word.substr(0, LONGEST)) + (word.size() > LONGEST ? "...'" : "'");
    }

  private:
    static bool IsBlank(char c)
    {
        return c == ' ' || c == '\t';
    }

    void SkipSpace()
    {
        while (!m_rest.empty())
        {
            const char first = m_rest[0];
            const char second = m_rest.size() > 1 ? m_rest[1] : ' ';
            size_t skipped = 1;
            if (m_commentLine != 0)
            {
                const size_t end = m_rest.find("*/");
                skipped = end == std::string_view::npos ? m_rest.size() : end + 2;
                m_commentLine = end == std::string_view::npos ? m_commentLine : 0;
            }
            else if (first == '/' && second == '*')
            {
                m_commentLine = Line();
                skipped = 2;
            }
            else if (first == '#' || (first == '/' && second == '/'))
            {
                skipped = m_rest.size();
            }
            else if (!IsBlank(first))
            {
                return;
            }
            m_rest.remove_prefix(skipped);
        }
    }

    OrnLineReader m_lines;
    std::string m_line;
    std::string_view m_word;
    std::string_view m_rest;
    uint64_t m_commentLine{0}; ///< where an open comment began; 0 if there is none
};

class GoalReader
{
  public:
    GoalReader(OrnInputStream& input, int64_t unitPs)
        : m_words(input, input.Name()),
          m_trace(input.Name(),
                  {{}, "goal", unitPs, 0, 0, {}},
                  [this](uint32_t operation) { return Describe(operation); }),
          m_messages(m_trace)
    {
    }

    OrnFlowFile Read()
    {
        while (m_words.NextLine())
        {
            ReadLine();
        }
        if (m_rank)
        {
            throw m_words.ErrorAt(m_blocks[*m_rank],
                                  "this rank has no '}'; is the file cut short?");
        }
        m_trace.Tally("ranks that have no block do nothing",
                      std::count(m_blocks.begin(), m_blocks.end(), 0));
        m_messages.Match();
        m_trace.Job().hosts = m_blocks.size();
        return m_trace.Finish();
    }

  private:
    /// A dependency that names a label before its definition, or after its second.
    struct EarlyWait
    {
        std::string operation;
        std::string other;
        uint32_t until;
        uint64_t line;
    };

    std::string Describe(uint32_t index)
    {
        const OrnOperation& operation = m_trace.Job().operations[index];
        // The start of a receive is a later operation on the same line.
        const auto& all = m_trace.Job().operations;
        const size_t first = std::partition_point(all.begin(),
                                                  all.begin() + m_labelEnds.size() - 1,
                                                  [&](auto& op) { return op.id < operation.id; }) -
                             all.begin();
        const std::string label =
            m_labels.substr(m_labelEnds[first], m_labelEnds[first + 1] - m_labelEnds[first]);
        return (label.empty() ? "an operation" : GoalWords::Quote(label)) + " of rank " +
               std::to_string(operation.host) + " (line " + std::to_string(operation.id) + ")";
    }

    void ReadLine()
    {
        if (m_blocks.empty() && !m_words.Peek().empty())
        {
            m_words.Expect("num_ranks");
            const uint64_t ranks = m_words.TakeCount("the number of ranks");
            if (ranks == 0 || ranks > ORN_MAX_NODES)
            {
                throw m_words.Error("num_ranks must be from 1 to ", ORN_MAX_NODES);
            }
            m_blocks.resize(ranks);
        }
        if (!m_rank && !m_words.Peek().empty())
        {
            OpenRank();
        }
        if (!m_words.Peek().empty() && m_words.Peek() != "}")
        {
            ReadStatement();
        }
        if (m_words.Accept("}"))
        {
            CloseRank();
        }
        m_words.Expect("");
    }

    uint32_t TakeRank()
    {
        const uint64_t rank = m_words.TakeCount("a rank");
        if (rank >= m_blocks.size())
        {
            throw m_words.Error("rank ", rank, " is not among the ", m_blocks.size(), " declared");
        }
        return rank;
    }

    void OpenRank()
    {
        m_words.Expect("rank");
        m_rank = TakeRank();
        if (m_blocks[*m_rank] != 0)
        {
            throw m_words.Error("rank ", *m_rank, " has a block at line ", m_blocks[*m_rank]);
        }
        m_blocks[*m_rank] = m_words.Line();
        m_words.Expect("{");
    }

    void CloseRank()
    {
        for (const EarlyWait& wait : m_early)
        {
            for (const std::string& label : {wait.operation, wait.other})
            {
                if (const auto found = m_operations.find(label);
                    found == m_operations.end() || found->second == ORN_NONE)
                {
                    throw m_words.ErrorAt(wait.line,
                                          "rank ",
                                          *m_rank,
                                          found == m_operations.end() ? " has no operation "
                                                                      : " has several operations ",
                                          GoalWords::Quote(label));
                }
            }
            m_trace.Job().AddWait(m_operations[wait.operation],
                                  m_operations[wait.other],
                                  wait.until);
        }
        m_early.clear();
        // clear() would sweep the largest rank's buckets for every rank.
        m_operations = decltype(m_operations)();
        m_rank.reset();
    }

    static bool IsVerb(std::string_view word)
    {
        return word == "send" || word == "recv" || word == "calc";
    }

    void ReadStatement()
    {
        const std::string label(IsVerb(m_words.Peek()) ? "" : m_words.Take());
        if (label.empty() || m_words.Accept(":"))
        {
            ReadOperation(label);
            return;
        }
        if (label == "rank")
        {
            throw m_words.Error("a rank begins, but rank ", *m_rank, " has no '}'");
        }
        if (m_words.Peek() != "requires" && m_words.Peek() != "irequires")
        {
            throw m_words.Unexpected("':', 'requires' or 'irequires' after " +
                                     GoalWords::Quote(label));
        }
        const uint32_t until = m_words.Take() == "requires" ? OrnWait::END : OrnWait::START;
        if (m_words.Peek().empty())
        {
            throw m_words.Unexpected("a label");
        }
        const std::string other(m_words.Take());
        const auto waiting = m_operations.find(label);
        const auto awaited = m_operations.find(other);
        if (waiting == m_operations.end() || awaited == m_operations.end() ||
            waiting->second == ORN_NONE || awaited->second == ORN_NONE)
        {
            m_early.push_back({label, other, until, m_words.Line()});
        }
        else
        {
            m_trace.Job().AddWait(waiting->second, awaited->second, until);
        }
    }

    void ReadOperation(const std::string& label)
    {
        if (!IsVerb(m_words.Peek()))
        {
            throw m_words.Unexpected("'send', 'recv' or 'calc'");
        }
        const std::string_view verb = m_words.Take();
        const uint32_t index = verb == "calc" ? ReadCalc() : ReadMessage(verb == "send");
        m_trace.Job().operations[index].id = m_words.Line();
        NoteHost(*m_rank);
        m_labels += label;
        m_labelEnds.push_back(m_labels.size());
        if (label.empty())
        {
            return;
        }
        // A label may be used twice, as long as nothing then refers to it.
        if (const auto [known, fresh] = m_operations.emplace(label, index); !fresh)
        {
            known->second = ORN_NONE;
        }
    }

    uint32_t ReadCalc()
    {
        const int64_t unitPs = m_trace.File().timeUnitPs;
        const uint64_t length = m_words.TakeCount("a whole length of time");
        if (length > static_cast<uint64_t>(ORN_LATEST_JOB_PS / unitPs))
        {
            throw m_words.Error("the calc is longer than can be simulated");
        }
        const uint64_t cpu = m_words.Accept("cpu") ? m_words.TakeCount("a CPU's number") : 0;
        if (cpu >= ORN_NONE)
        {
            throw m_words.Error("cpu ", cpu, " is past the limit of ", ORN_NONE - 1);
        }
        return m_trace.Job().AddComputation(*m_rank, static_cast<int64_t>(length) * unitPs, cpu);
    }

    uint32_t ReadMessage(bool send)
    {
        const uint64_t bytes = m_words.TakeCount("a size such as 1024b", "b");
        m_words.Expect(send ? "to" : "from");
        const uint32_t peer =
            !send && m_words.Accept("-1") ? OrnMessageMatcher::ANY_SOURCE : TakeRank();
        uint64_t tag = 0;
        if (m_words.Accept("tag"))
        {
            tag = m_words.Accept("-1") ? OrnMessageMatcher::ANY_TAG : m_words.TakeCount("a tag");
        }
        if (m_words.Accept("cpu") && m_words.TakeCount("a CPU's number") != 0)
        {
            m_trace.Tally("the cpu of a send or receive is ignored, since it takes no CPU time");
        }
        if (m_words.Accept("nic") && m_words.TakeCount("a NIC's number") != 0)
        {
            m_trace.Tally("the nic of a send or receive is ignored, since a rank is one host");
        }
        if (!send)
        {
            return m_messages.AddReceive(peer, *m_rank, tag, bytes);
        }
        NoteHost(peer);
        return m_messages.AddSend(m_words.Line(), *m_rank, peer, tag, bytes);
    }

    void NoteHost(uint32_t host)
    {
        OrnFlowFile& file = m_trace.File();
        if (host > file.highestHost || file.highestHostLine == 0)
        {
            file.highestHost = host;
            file.highestHostLine = m_words.Line();
        }
    }

    GoalWords m_words;
    OrnTraceBuilder m_trace;
    OrnMessageMatcher m_messages;
    std::vector<uint64_t> m_blocks; ///< by rank, the line on which its block begins, or 0
    std::optional<uint32_t> m_rank; ///< whose block is open
    std::unordered_map<std::string, uint32_t> m_operations; ///< that block's, by label
    std::vector<EarlyWait> m_early;
    std::string m_labels;               ///< those of all operations, for errors
    std::vector<size_t> m_labelEnds{0}; ///< where each begins, and the last ends
};

} // namespace

bool
OrnIsGoalFile(std::string_view head)
{
    std::istringstream text{std::string(head)};
    GoalWords words(text, "");
    try
    {
        while (words.NextLine() && words.Peek().empty())
        {
        }
        if (words.Accept("rank"))
        {
            words.Take();
            return words.Peek() == "{";
        }
        return words.Accept("num_ranks") && words.TakeCount("") > 0 && words.Peek().empty();
    }
    catch (const OrnError&)
    {
        return IsCompiledGoal(head);
    }
}

OrnFlowFile
OrnReadGoalFile(OrnInputStream& input, const OrnFlowFileOptions& options)
{
    if (IsCompiledGoal(input.Head()))
    {
        throw OrnError(input.Name(),
                       ": is GOAL compiled by txt2bin; give the text that it came from");
    }
    constexpr int64_t NANOSECOND_PS = 1000;
    return GoalReader(input, options.timeUnitPs != 0 ? options.timeUnitPs : NANOSECOND_PS).Read();
}

} // namespace ns3
