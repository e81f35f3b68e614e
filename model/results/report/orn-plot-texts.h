// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLOT_TEXTS_H
#define ORN_PLOT_TEXTS_H

#include <string>
#include <vector>

namespace ns3
{

/// The mean width of a letter in a plot.
constexpr double PLOT_LETTER_PIXELS = 7.8;

/// @return a text with blanks for its control characters
std::string OrnOneLine(const std::string& text);

/// @return a string literal with no character that gnuplot would act on, such as a backtick
std::string OrnQuoteForGnuplot(const std::string& text);

/**
 * The texts of a plot. gnuplot's SVG does not escape all markup, so for that it is given a token as
 * wide as each text, "|7|||||", and the text takes the token's place afterwards.
 */
class OrnPlotTexts
{
  public:
    explicit OrnPlotTexts(bool asTokens);

    /// @return the string literal that stands for a text
    std::string Quote(const std::string& text);

    /// @return the same for a tick's label, which gnuplot takes for a format
    std::string QuoteTick(const std::string& text);

    /// @return gnuplot's SVG with the texts in place of their tokens
    std::string Restore(const std::string& svg) const;

  private:
    bool m_asTokens;
    std::vector<std::string> m_texts;
};

/// @return a text that fits a width; a longer one loses its middle, where labels differ least
std::string FitToWidth(const std::string& text, double pixels);

} // namespace ns3

#endif // ORN_PLOT_TEXTS_H
