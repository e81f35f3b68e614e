// SPDX-License-Identifier: GPL-2.0-only

#include "orn-json.h"

#include "orn-text.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-error.h"

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <charconv>
#include <cmath>

namespace ns3
{

namespace
{

// Boost's property_tree forgets whether a value was a string, a number or null.
class FlatJsonParser
{
  public:
    explicit FlatJsonParser(const std::string& path)
        : m_path(path),
          m_text(OrnReadFile(path))
    {
    }

    OrnFields Parse()
    {
        OrnFields fields;
        Expect("{");
        while (!Take("}"))
        {
            if (!fields.empty())
            {
                Expect(",");
            }
            Expect("\"");
            std::string name = RestOfString();
            Expect(":");
            fields.emplace_back(std::move(name), Scalar());
        }
        SkipSpace();
        if (m_at != m_text.size())
        {
            Fail("the end of the file");
        }
        return fields;
    }

  private:
    [[noreturn]] void Fail(std::string_view expected) const
    {
        const auto line = 1 + std::count(m_text.data(), m_text.data() + m_at, '\n');
        throw OrnError(m_path, ", line ", line, ": not a flat JSON object: expected ", expected);
    }

    void SkipSpace()
    {
        m_at = std::min(m_text.find_first_not_of(" \t\r\n", m_at), m_text.size());
    }

    bool Take(std::string_view word)
    {
        SkipSpace();
        const bool found = m_text.compare(m_at, word.size(), word) == 0;
        m_at += found ? word.size() : 0;
        return found;
    }

    void Expect(std::string_view word)
    {
        if (!Take(word))
        {
            Fail(word);
        }
    }

    char Next()
    {
        if (m_at == m_text.size())
        {
            Fail("a closing quote");
        }
        return m_text[m_at++];
    }

    /// \return a series of \uXXXX escapes, which may hold surrogate pairs, as UTF-8
    std::string UnicodeEscapes()
    {
        std::u16string units;
        for (; m_text.compare(m_at, 2, "\\u") == 0; m_at += 6)
        {
            const std::string digits = m_text.substr(m_at + 2, 4);
            uint16_t unit = 0;
            const char* first = digits.data();
            if (std::from_chars(first, first + digits.size(), unit, 16).ptr - first != 4)
            {
                Fail("four hexadecimal digits");
            }
            units += char16_t(unit);
        }
        return boost::locale::conv::utf_to_utf<char>(units);
    }

    std::string RestOfString()
    {
        for (std::string text;;)
        {
            text += UnicodeEscapes();
            const char letter = Next();
            if (letter == '"')
            {
                return text;
            }
            if (letter != '\\')
            {
                text += letter;
                continue;
            }
            const size_t escape = std::string_view("\"\\/bfnrt").find(Next());
            if (escape == std::string_view::npos)
            {
                Fail("an escape after \\");
            }
            text += "\"\\/\b\f\n\r\t"[escape];
        }
    }

    OrnValue Scalar()
    {
        if (Take("\""))
        {
            return RestOfString();
        }
        if (Take("null"))
        {
            return {};
        }
        if (const bool truth = Take("true"); truth || Take("false"))
        {
            return truth;
        }
        const size_t end = std::min(m_text.find_first_of(",} \t\r\n", m_at), m_text.size());
        OrnValue number = OrnParseValue(std::string_view(m_text).substr(m_at, end - m_at));
        if (!OrnNumberOf(number))
        {
            Fail("a string, a number, true, false or null");
        }
        m_at = end;
        return number;
    }

    std::string m_path;
    std::string m_text;
    size_t m_at{0};
};

} // namespace

std::string
JsonString(std::string_view text)
{
    std::string quoted = "\"";
    for (const char letter : OrnValidUtf8(text))
    {
        if (static_cast<unsigned char>(letter) < ' ')
        {
            quoted += letter < 16 ? "\\u000" : "\\u001";
            quoted += "0123456789abcdef"[letter % 16];
            continue;
        }
        if (letter == '"' || letter == '\\')
        {
            quoted += '\\';
        }
        quoted += letter;
    }
    return quoted + '"';
}

std::string
JsonValue(const OrnValue& value)
{
    if (const auto* text = std::get_if<std::string>(&value))
    {
        return JsonString(*text);
    }
    const std::string text = OrnTextOf(value);
    return text.empty() ? "null" : text;
}

std::string
OrnToJson(const OrnFields& fields)
{
    std::string json = "{";
    for (const auto& [name, value] : fields)
    {
        json += (json.size() > 1 ? ",\n  " : "\n  ") + JsonString(name) + ": " + JsonValue(value);
    }
    return json + "\n}\n";
}

OrnFields
OrnReadJson(const std::string& path)
{
    return FlatJsonParser(path).Parse();
}

const OrnValue&
OrnFieldOf(const OrnFields& fields, std::string_view name)
{
    static const OrnValue none;
    const auto found = std::find_if(fields.begin(), fields.end(), [name](const auto& field) {
        return field.first == name;
    });
    return found == fields.end() ? none : found->second;
}

std::optional<double>
OrnNumberOf(const OrnValue& value)
{
    if (const auto* count = std::get_if<uint64_t>(&value))
    {
        return double(*count);
    }
    const auto* number = std::get_if<double>(&value);
    return number != nullptr && std::isfinite(*number) ? std::optional(*number) : std::nullopt;
}

std::string
OrnTextOf(const OrnValue& value)
{
    if (const auto* text = std::get_if<std::string>(&value))
    {
        return *text;
    }
    if (const auto* truth = std::get_if<bool>(&value))
    {
        return *truth ? "true" : "false";
    }
    if (const auto* count = std::get_if<uint64_t>(&value))
    {
        return std::to_string(*count);
    }
    const auto number = OrnNumberOf(value);
    return number ? OrnExactNumber(*number) : "";
}

OrnValue
OrnParseValue(std::string_view text)
{
    if (text.empty())
    {
        return {};
    }
    const auto reads = [text](auto& number) {
        const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
        return end == text.end() && error == std::errc();
    };
    if (uint64_t count = 0; reads(count))
    {
        return count;
    }
    if (double number = 0; reads(number) && std::isfinite(number))
    {
        return number;
    }
    return std::string(text);
}

} // namespace ns3
