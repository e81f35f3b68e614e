// SPDX-License-Identifier: GPL-2.0-only

#include "orn-plot-texts.h"

#include "../orn-text.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <sstream>

namespace ns3
{

std::string
OrnOneLine(const std::string& text)
{
    std::string line = OrnValidUtf8(text);
    std::replace_if(
        line.begin(),
        line.end(),
        [](unsigned char letter) { return letter < ' ' || letter == 0x7F; },
        ' ');
    return line;
}

std::string
OrnQuoteForGnuplot(const std::string& text)
{
    std::ostringstream quoted;
    quoted << '"' << std::oct;
    for (const char letter : OrnOneLine(text))
    {
        if (std::string_view("\"'`\\@#;${}").find(letter) == std::string_view::npos)
        {
            quoted << letter;
        }
        else
        {
            // After a zero, gnuplot reads three more digits.
            quoted << (letter < 0100 ? "\\00" : "\\") << int(letter);
        }
    }
    return quoted.str() + '"';
}

OrnPlotTexts::OrnPlotTexts(bool asTokens)
    : m_asTokens(asTokens)
{
}

std::string
OrnPlotTexts::QuoteTick(const std::string& text)
{
    return Quote(m_asTokens ? text : boost::replace_all_copy(text, "%", "%%"));
}

std::string
OrnPlotTexts::Quote(const std::string& text)
{
    if (!m_asTokens || text.empty())
    {
        return OrnQuoteForGnuplot(text);
    }
    std::string token = "|" + std::to_string(m_texts.size()) + "|";
    token.resize(std::max(token.size(), OrnCountLetters(text)), '|');
    m_texts.push_back(text);
    return "'" + token + "'";
}

std::string
OrnPlotTexts::Restore(const std::string& svg) const
{
    std::string restored;
    size_t at = 0;
    for (size_t bar = 0; (bar = svg.find('|', at)) != std::string::npos;)
    {
        restored += svg.substr(at, bar - at);
        restored += OrnEscapeMarkup(m_texts.at(std::stoul(svg.substr(bar + 1, 10))));
        at = svg.find_first_not_of('|', svg.find('|', bar + 1));
    }
    return restored + svg.substr(at);
}

std::string
FitToWidth(const std::string& text, double pixels)
{
    const auto most = size_t(std::max(pixels / PLOT_LETTER_PIXELS, 8.0));
    if (OrnCountLetters(text) <= most)
    {
        return text;
    }
    size_t head = most / 3;
    size_t tail = text.size() - (most - head - 1);
    for (; (text[head] & 0xC0) == 0x80 && head > 0; --head)
    {
    }
    for (; (text[tail] & 0xC0) == 0x80; ++tail)
    {
    }
    return text.substr(0, head) + "\xE2\x80\xA6" + text.substr(tail);
}

} // namespace ns3
