// SPDX-License-Identifier: GPL-2.0-only

#include "orn-chakra-nodes.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <array>
#include <charconv>

#ifdef ORN_HAVE_PROTOZERO
#include <protozero/pbf_reader.hpp>
#endif

namespace ns3
{

bool
OrnIsChakraFile(std::string_view head)
{
    // A length, which is 0 for empty metadata, then the key of one of a message's first 3 fields.
    // A count and a line feed begin so too, but text has no control bytes.
    const size_t first = head.substr(0, 1) == std::string_view("\0", 1) ? 1 : 0;
    const auto last =
        std::find_if(head.begin() + first, head.end(), [](uint8_t byte) { return byte < 0x80; });
    const auto isBinary = [](uint8_t byte) {
        const bool blank = byte >= '\t' && byte <= '\r';
        return byte > 0 && byte < 0x1a && !blank;
    };
    return head.end() - last > 1 && last - head.begin() < 5 && *last != 0 &&
           std::string_view("\x08\n\x12\x18").find(last[1]) != std::string_view::npos &&
           std::any_of(head.begin(), head.end(), isBinary);
}

#ifdef ORN_HAVE_PROTOZERO

namespace
{

using protozero::pbf_reader;
using protozero::pbf_wire_type;

std::string_view
TakeChakraBytes(pbf_reader& fields)
{
    const protozero::data_view view = fields.get_view();
    return {view.data(), view.size()};
}

pbf_reader
ChakraFields(std::string_view bytes)
{
    return {bytes.data(), bytes.size()};
}

/// Append a repeated integer, packed or not.
void
TakeChakraList(pbf_reader& fields, std::vector<uint64_t>& list)
{
    if (fields.wire_type() == pbf_wire_type::varint)
    {
        list.push_back(fields.get_uint64());
    }
    else if (fields.wire_type() == pbf_wire_type::length_delimited)
    {
        for (const uint64_t value : fields.get_packed_uint64())
        {
            list.push_back(value);
        }
    }
    else
    {
        fields.skip();
    }
}

/// @return what follows a key in JSON, which may itself be quoted; empty if it is not there
std::string_view
ValueAfterKey(std::string_view text, std::string_view key)
{
    for (size_t at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1))
    {
        const size_t colon = text.find_first_not_of("\\\"' ", at + key.size());
        if (at > 0 && (text[at - 1] == '"' || text[at - 1] == '\'') && colon < text.size() &&
            text[colon] == ':')
        {
            return text.substr(std::min(text.find_first_not_of("\\\"' ", colon + 1), text.size()));
        }
    }
    return {};
}

/// PyTorch lists its process groups as JSON within the text of a Python list.
void
ReadProcessGroups(std::string_view text, OrnChakraNode& node)
{
    while (!text.empty())
    {
        const std::string_view group = text.substr(0, text.find('}'));
        text.remove_prefix(std::min(group.size() + 1, text.size()));
        const std::string_view name = ValueAfterKey(group, "pg_name");
        std::string_view list = ValueAfterKey(group, "ranks");
        if (name.empty() || list.substr(0, 1) != "[")
        {
            continue;
        }
        auto& ranks = node.groups[std::string(name.substr(0, name.find_first_of("\\\"',")))];
        ranks.clear();
        list = list.substr(0, list.find(']'));
        for (const char* at = list.data(); at < list.data() + list.size(); ++at)
        {
            uint64_t rank = 0;
            const auto read = std::from_chars(at, list.data() + list.size(), rank);
            if (read.ec == std::errc())
            {
                ranks.push_back(rank);
            }
            at = std::max(at, read.ptr - 1);
        }
        uint64_t size = 0;
        const std::string_view digits = ValueAfterKey(group, "group_size");
        std::from_chars(digits.data(), digits.data() + digits.size(), size);
        node.ranks = std::max(node.ranks, size);
    }
}

/// An attribute of any of the types that writers use for it.
struct ChakraAttribute
{
    std::string_view name;
    std::string_view text;
    std::optional<uint64_t> number;
    std::vector<uint64_t> truths;
    uint32_t field{0}; ///< that of the number
};

/// @param old true for schemas 0.0.2 and 0.0.3, whose fields are numbered otherwise
ChakraAttribute
ReadChakraAttribute(pbf_reader fields, bool old)
{
    constexpr uint32_t SINT32 = 15;
    constexpr uint32_t SINT64 = 17;
    constexpr uint32_t BOOL_LIST = 28;
    constexpr uint32_t STRING = 29;
    ChakraAttribute attribute;
    while (fields.next())
    {
        const uint32_t field = fields.tag();
        const pbf_wire_type wire = fields.wire_type();
        const bool bytes = wire == pbf_wire_type::length_delimited;
        if (field == 1 && bytes)
        {
            attribute.name = TakeChakraBytes(fields);
        }
        else if (old && field >= 8 && attribute.name == "involved_dim")
        {
            TakeChakraList(fields, attribute.truths);
        }
        else if (field == BOOL_LIST && bytes)
        {
            for (pbf_reader list = fields.get_message(); list.next(1);)
            {
                TakeChakraList(list, attribute.truths);
            }
        }
        else if (bytes && (old ? field > 3 : field == STRING))
        {
            attribute.text = TakeChakraBytes(fields);
        }
        else if (field > 2 && wire == pbf_wire_type::varint)
        {
            attribute.number =
                field == SINT32 || field == SINT64 ? fields.get_sint64() : fields.get_uint64();
            attribute.field = field;
        }
        // The lower fields of these widths hold floats.
        else if (field > SINT64 && !bytes)
        {
            attribute.number =
                wire == pbf_wire_type::fixed32 ? fields.get_fixed32() : fields.get_fixed64();
        }
        else
        {
            fields.skip();
        }
    }
    return attribute;
}

/// Decodes one file. No schema names itself, so each is known by the fields that it alone has.
class ChakraDecoder
{
  public:
    explicit ChakraDecoder(OrnInputStream& input)
        : m_input(input)
    {
    }

    void Run(const std::function<void(const OrnChakraNode&)>& take)
    {
        try
        {
            // Messages wait here until one shows the schema.
            std::vector<std::string> early;
            for (std::string message; ReadMessage(message);)
            {
                if (m_schema == Schema::UNKNOWN && !Survey(message))
                {
                    continue;
                }
                if (m_schema == Schema::UNKNOWN && early.size() < MOST_EARLY &&
                    m_offset < ORN_MAX_CHAKRA_NODE_BYTES)
                {
                    early.push_back(message);
                    continue;
                }
                Flush(early, take);
                take(Decode(message));
            }
            Flush(early, take);
        }
        catch (const protozero::exception&)
        {
            throw Error("is not a node of a Chakra trace");
        }
    }

  private:
    enum class Schema
    {
        UNKNOWN,
        V1,
        V2,
        V3,
        V4
    };

    static constexpr size_t MOST_EARLY = 100'000;
    static constexpr uint32_t OLD_ATTRIBUTES = 11;

    template <typename... Parts>
    OrnError Error(const Parts&... cause) const
    {
        return OrnError(m_input.Name(), ": the message at byte ", m_start, " ", cause...);
    }

    bool ReadMessage(std::string& message)
    {
        if (m_input.peek() == EOF)
        {
            return false;
        }
        m_start = m_offset;
        uint64_t size = 0;
        for (int shift = 0, byte = 0x80; byte >= 0x80; shift += 7, ++m_offset)
        {
            byte = m_input.get();
            if (byte == EOF)
            {
                throw Error("is cut short");
            }
            size |= uint64_t{byte & 0x7fU} << shift;
            if (size > ORN_MAX_CHAKRA_NODE_BYTES || shift > 28)
            {
                throw Error("is past the limit of ", ORN_MAX_CHAKRA_NODE_BYTES >> 20, " MiB");
            }
        }
        // Piece by piece, so that a wrong length costs no memory.
        constexpr uint64_t PIECE = 1 << 16;
        for (message.clear(); message.size() < size;)
        {
            const size_t more = std::min(size - message.size(), PIECE);
            message.resize(message.size() + more);
            if (!m_input.read(message.data() + message.size() - more, more))
            {
                throw Error("is cut short");
            }
        }
        m_offset += size;
        return true;
    }

    /// Learn what a message shows of the schema. @return false for the file's metadata
    bool Survey(std::string_view message)
    {
        bool node = m_start != 0;
        bool oldMetadata = false;
        for (pbf_reader fields = ChakraFields(message); fields.next();)
        {
            const uint32_t field = fields.tag();
            if (fields.wire_type() != pbf_wire_type::length_delimited)
            {
                node = true;
                m_schema = field > OLD_ATTRIBUTES ? Schema::V1 : m_schema;
                const uint64_t value = fields.wire_type() == pbf_wire_type::varint
                                           ? fields.get_uint64()
                                           : (fields.skip(), 0);
                m_lateTypes = m_lateTypes || (field == 3 && value >= OrnChakraNode::COMP);
                continue;
            }
            const std::string_view bytes = TakeChakraBytes(fields);
            // An attribute begins with the key of its name.
            const bool attribute = bytes.substr(0, 1) == "\n";
            node = node || (field == 2 && !attribute);
            oldMetadata = oldMetadata || (field == 1 && attribute);
            if (field == OLD_ATTRIBUTES)
            {
                const uint32_t number = ReadChakraAttribute(ChakraFields(bytes), true).field;
                m_schema = number == 5 ? Schema::V2 : number != 0 ? Schema::V3 : m_schema;
            }
            else if (field == OLD_ATTRIBUTES - 1 && attribute)
            {
                m_schema = Schema::V4;
            }
        }
        if (!node)
        {
            m_schema = oldMetadata ? Schema::V3 : Schema::V4;
        }
        return node;
    }

    void Flush(std::vector<std::string>& early,
               const std::function<void(const OrnChakraNode&)>& take)
    {
        // What is left is computation alone, which is type 3 at first and type 4 later.
        if (m_schema == Schema::UNKNOWN)
        {
            m_schema = m_lateTypes ? Schema::V4 : Schema::V1;
        }
        for (const std::string& message : early)
        {
            take(Decode(message));
        }
        early.clear();
    }

    OrnChakraNode Decode(std::string_view message) const
    {
        OrnChakraNode node;
        const bool newest = m_schema == Schema::V4;
        for (pbf_reader fields = ChakraFields(message); fields.next();)
        {
            const uint32_t field = fields.tag();
            if (field == 4 || (field == 5 && newest))
            {
                TakeChakraList(fields, field == 4 && newest ? node.controlDeps : node.dataDeps);
            }
            else if (field == 14 && m_schema == Schema::V1)
            {
                std::vector<uint64_t> truths;
                TakeChakraList(fields, truths);
                AddDimensions(truths, node);
            }
            else if (fields.wire_type() == pbf_wire_type::varint)
            {
                SetNumber(field, fields.get_uint64(), node);
            }
            else if (fields.wire_type() == pbf_wire_type::length_delimited)
            {
                SetBytes(field, TakeChakraBytes(fields), node);
            }
            else
            {
                fields.skip();
            }
        }
        if (!newest)
        {
            Modernize(node);
        }
        return node;
    }

    void SetNumber(uint32_t field, uint64_t value, OrnChakraNode& node) const
    {
        constexpr std::array<std::string_view, 9> FIRST_SCHEMA = {"num_ops",
                                                                  "comm_type",
                                                                  "",
                                                                  "comm_group",
                                                                  "comm_src",
                                                                  "comm_dst",
                                                                  "comm_size",
                                                                  "comm_tag",
                                                                  "comm_priority"};
        if (field == 1 || field == 3 || field == 7)
        {
            (field == 1 ? node.id : field == 3 ? node.type : node.duration) = value;
        }
        else if (m_schema == Schema::V1 && field > OLD_ATTRIBUTES &&
                 field <= OLD_ATTRIBUTES + FIRST_SCHEMA.size())
        {
            SetAttribute({FIRST_SCHEMA.at(field - OLD_ATTRIBUTES - 1), {}, value, {}}, node);
        }
    }

    void SetBytes(uint32_t field, std::string_view bytes, OrnChakraNode& node) const
    {
        const bool newest = m_schema == Schema::V4;
        if (field == 2)
        {
            node.name = bytes;
        }
        else if (field == (newest ? OLD_ATTRIBUTES - 1 : OLD_ATTRIBUTES))
        {
            SetAttribute(ReadChakraAttribute(ChakraFields(bytes), !newest), node);
        }
        else if (field == (newest ? 8 : 5) &&
                 (node.type == OrnChakraNode::METADATA ||
                  node.name.find("process_group:init") != std::string_view::npos))
        {
            ReadProcessGroups(bytes, node);
        }
    }

    static void AddDimensions(const std::vector<uint64_t>& truths, OrnChakraNode& node)
    {
        for (const uint64_t truth : truths)
        {
            node.involvedDims += truth != 0 ? '1' : '0';
        }
    }

    void SetAttribute(const ChakraAttribute& attribute, OrnChakraNode& node) const
    {
        const std::string_view name = attribute.name;
        const uint64_t number = attribute.number.value_or(0);
        if (name == "comm_type" || name == "comm_size")
        {
            (name == "comm_type" ? node.commType : node.commSize) = attribute.number;
        }
        else if (name == "comm_src" || name == "comm_dst")
        {
            (name == "comm_src" ? node.commSrc : node.commDst) = attribute.number;
        }
        else if (name == "comm_tag")
        {
            node.commTag = number;
        }
        else if (name == "comm_priority" || name == "stream")
        {
            (name == "stream" ? node.stream : node.commPriority) = number;
        }
        else if (name == "runtime" && m_schema != Schema::V4)
        {
            node.duration = number;
        }
        else if (name == "is_cpu_op" || name == "num_ops")
        {
            (name == "is_cpu_op" ? node.onCpu : node.countsOperations) = number != 0;
        }
        else if (name == "pg_name" || name == "comm_group")
        {
            node.group = attribute.number ? std::to_string(number) : std::string(attribute.text);
        }
        else if (name == "involved_dim")
        {
            AddDimensions(attribute.truths, node);
        }
    }

    /// Renumber the enumerations of an older schema.
    void Modernize(OrnChakraNode& node) const
    {
        constexpr std::array<uint64_t, 5> COMM_TYPES = {OrnChakraNode::ALL_REDUCE,
                                                        OrnChakraNode::ALL_TO_ALL,
                                                        OrnChakraNode::ALL_GATHER,
                                                        OrnChakraNode::REDUCE_SCATTER,
                                                        OrnChakraNode::BROADCAST};
        node.nanoseconds = m_schema == Schema::V1;
        node.type += m_schema != Schema::V3 && node.type != OrnChakraNode::INVALID ? 1 : 0;
        if (node.commType)
        {
            const uint64_t index = *node.commType - (m_schema == Schema::V1 ? 1 : 0);
            node.commType = index < COMM_TYPES.size() ? COMM_TYPES.at(index) : UINT64_MAX;
        }
    }

    OrnInputStream& m_input;
    Schema m_schema{Schema::UNKNOWN};
    bool m_lateTypes{false}; ///< some node's type is past the first schema's computation
    uint64_t m_start{0};     ///< the offset of the last message
    uint64_t m_offset{0};    ///< that of the next
};

} // namespace

void
OrnReadChakraNodes(OrnInputStream& input, const std::function<void(const OrnChakraNode&)>& take)
{
    ChakraDecoder(input).Run(take);
}

#else

void
OrnReadChakraNodes(OrnInputStream& input,
                   const std::function<void(const OrnChakraNode&)>& /* take */)
{
    throw OrnError(input.Name(),
                   ": is a Chakra trace, and orn was built without protozero; install "
                   "libprotozero-dev and build again");
}

#endif

} // namespace ns3
