// SPDX-License-Identifier: GPL-2.0-only

#include "orn-input-stream.h"

#include "ns3/orn-error.h"

#include <cerrno>
#include <cstring>

#ifdef ORN_HAVE_ZLIB
#include <zlib.h>
#endif

namespace ns3
{

namespace
{

constexpr size_t INPUT_BLOCK_BYTES = 1 << 16;

} // namespace

#ifdef ORN_HAVE_ZLIB

class OrnInputStream::Inflater
{
  public:
    /// @param owner whose block is the first of a gzipped file
    explicit Inflater(OrnInputStream& owner)
        : m_owner(owner),
          m_packed(owner.m_block)
    {
        constexpr int GZIP_HEADER = 16;
        if (inflateInit2(&m_state, GZIP_HEADER + MAX_WBITS) != Z_OK)
        {
            throw std::bad_alloc();
        }
        Offer();
    }

    ~Inflater()
    {
        inflateEnd(&m_state);
    }

    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;

    /// Unpack the next block, which is empty at the end.
    void Fill(std::string& block)
    {
        block.resize(INPUT_BLOCK_BYTES);
        m_state.next_out = reinterpret_cast<Bytef*>(block.data());
        m_state.avail_out = block.size();
        while (m_state.avail_out > 0 && Step())
        {
        }
        block.resize(block.size() - m_state.avail_out);
        m_unpackedBytes += block.size();
        if (m_unpackedBytes > ORN_FREE_GZIP_BYTES + ORN_MAX_GZIP_RATIO * m_packedBytes)
        {
            throw OrnError(m_owner.m_name,
                           ": unpacks to more than the limit of ",
                           ORN_MAX_GZIP_RATIO,
                           " times its size; if that is right, unpack it with gunzip");
        }
    }

  private:
    void Offer()
    {
        m_state.next_in = reinterpret_cast<Bytef*>(m_packed.data());
        m_state.avail_in = m_packed.size();
        m_packedBytes += m_packed.size();
    }

    /// @return false at the end
    bool Step()
    {
        if (m_state.avail_in == 0)
        {
            m_owner.ReadBlock(m_packed);
            Offer();
        }
        if (m_ended && m_state.avail_in == 0)
        {
            return false;
        }
        // Files joined with cat are one file.
        if (m_ended)
        {
            inflateReset(&m_state);
        }
        const int status = inflate(&m_state, Z_NO_FLUSH);
        m_ended = status == Z_STREAM_END;
        if (status != Z_OK && !m_ended)
        {
            throw OrnError(m_owner.m_name,
                           ": is a damaged gzip file: ",
                           m_state.msg != nullptr ? m_state.msg : "it is cut short");
        }
        return true;
    }

    OrnInputStream& m_owner;
    std::string m_packed;
    z_stream m_state{};
    uint64_t m_packedBytes{0};
    uint64_t m_unpackedBytes{0};
    bool m_ended{false};
};

#else

class OrnInputStream::Inflater
{
  public:
    explicit Inflater(const OrnInputStream& owner)
    {
        throw OrnError(owner.m_name,
                       ": is gzipped, and orn was built without zlib; unpack it with gunzip, or "
                       "install zlib1g-dev and build again");
    }

    void Fill(std::string& /* block */)
    {
    }
};

#endif

OrnInputStream::OrnInputStream(std::istream& source, std::string name)
    : std::istream(this),
      m_source(source),
      m_name(std::move(name))
{
    // Else the stream would swallow an OrnError.
    exceptions(badbit);
    ReadBlock(m_block);
    if (m_block.compare(0, 2, "\x1f\x8b") == 0)
    {
        m_inflater = std::make_unique<Inflater>(*this);
        m_inflater->Fill(m_block);
    }
    setg(m_block.data(), m_block.data(), m_block.data() + m_block.size());
}

OrnInputStream::~OrnInputStream() = default;

std::string_view
OrnInputStream::Head() const
{
    return m_block;
}

const std::string&
OrnInputStream::Name() const
{
    return m_name;
}

void
OrnInputStream::ReadBlock(std::string& block)
{
    block.resize(INPUT_BLOCK_BYTES);
    m_source.read(block.data(), INPUT_BLOCK_BYTES);
    if (m_source.bad())
    {
        throw OrnError(m_name, ": cannot read: ", std::strerror(errno));
    }
    block.resize(m_source.gcount());
}

std::streambuf::int_type
OrnInputStream::underflow()
{
    if (m_inflater)
    {
        m_inflater->Fill(m_block);
    }
    else
    {
        ReadBlock(m_block);
    }
    setg(m_block.data(), m_block.data(), m_block.data() + m_block.size());
    using Traits = std::streambuf::traits_type;
    return m_block.empty() ? Traits::eof() : Traits::to_int_type(m_block[0]);
}

} // namespace ns3
