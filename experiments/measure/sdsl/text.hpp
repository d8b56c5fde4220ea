// SDSL's FM-indexes, for driver.cpp. They are slow to compile, so only a comparison includes them.
// src/contestants/field/text.rs has the twins of these loops.

struct Search : Contestant {
    static constexpr size_t extract_bytes = 256;

    size_t words_per_query(const std::string& operation) const override {
        const size_t pattern_bytes = operation == "count-8" ? 8 : operation == "count-64" ? 64 : 24;
        return operation == "extract" ? 1 : pattern_bytes / sizeof(size_t);
    }
};

// It samples positions of the text, as ours does. Sampling rows would make a locate walk twice as far.
template <class Tree, class Marks>
struct Csa final : Search {
    sdsl::csa_wt<Tree, 32, 64, sdsl::text_order_sa_sampling<Marks>> index;

    explicit Csa(std::string&& text) { sdsl::construct_im(index, text, 1); }

    std::string describe() const override {
        return " heap=" + std::to_string(sdsl::size_in_bytes(index)) +
               " count/independent count-8/independent count-64/independent locate/independent extract/independent";
    }

    size_t run(const Pass& pass) const override {
        const auto total = [](const auto& numbers) { return std::accumulate(numbers.begin(), numbers.end(), size_t{0}); };
        if (pass.operation == "extract") {
            return independent(pass.queries, pass.count, [&](size_t start) {
                std::array<unsigned char, extract_bytes> bytes;
                sdsl::extract(index, start, start + extract_bytes - 1, bytes.begin());
                return total(bytes);
            });
        }
        const bool counts = pass.operation != "locate";
        const size_t pattern_bytes = words_per_query(pass.operation) * sizeof(size_t);
        auto pattern = reinterpret_cast<const unsigned char*>(pass.queries);
        size_t sum = 0;
        for (size_t i = 0; i < pass.count; ++i, pattern += pattern_bytes) {
            sum += counts ? sdsl::count(index, pattern, pattern + pattern_bytes)
                          : total(sdsl::locate(index, pattern, pattern + pattern_bytes));
        }
        return sum;
    }
};

// An FM-index makes no select, so the plain bits need no index for one.
using PlainTree =
    sdsl::wt_huff<sdsl::bit_vector, sdsl::rank_support_v<>, sdsl::select_support_scan<1>, sdsl::select_support_scan<0>>;

const Builders<std::string> text_builders = {
    {"sdsl-csa-plain", timed_build<Csa<PlainTree, sdsl::bit_vector>>},
    {"sdsl-csa-hyb", timed_build<Csa<sdsl::wt_huff<sdsl::hyb_vector<>>, sdsl::sd_vector<>>>},
    {"sdsl-csa-rrr", timed_build<Csa<sdsl::wt_huff<sdsl::rrr_vector<127>>, sdsl::sd_vector<>>>},
};
