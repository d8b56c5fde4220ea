// Times SDSL 2 or 3 on the bits and queries that pareto-bits-measure sends.
// src/host/remote.rs describes the protocol, and src/loops.rs has the twins of these loops.

#include <sdsl/hyb_vector.hpp>
#include <sdsl/rank_support_v.hpp>
#include <sdsl/rrr_vector.hpp>
#include <sdsl/sd_vector.hpp>
#include <sdsl/select_support_mcl.hpp>

#ifdef WITH_TEXT
#include <sdsl/suffix_arrays.hpp>
#endif

#include <algorithm>
#include <array>
#include <chrono>
#include <iostream>
#include <map>
#include <memory>
#include <numeric>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

#include <sys/resource.h>

#ifdef __APPLE__
#include <pthread/qos.h>
#endif

namespace {

using std::size_t;
using Clock = std::chrono::steady_clock;

uint64_t nanos_since(Clock::time_point start) {
    return std::max<uint64_t>(1, std::chrono::nanoseconds(Clock::now() - start).count());
}

// As in src/faults.rs.
uint64_t faults_so_far() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

inline size_t opaque(size_t answer) {
    asm("" : "+r"(answer));
    return answer;
}

template <class Answer>
[[gnu::noinline, gnu::flatten]] size_t independent(const size_t* queries, size_t count, Answer answer) {
    size_t sum = 0;
    for (size_t i = 0; i < count; ++i) sum += opaque(answer(queries[i]));
    return sum;
}

template <class Answer>
[[gnu::noinline, gnu::flatten]] size_t dependent(const size_t* queries, size_t count, Answer answer) {
    const size_t zero = opaque(0);
    size_t sum = 0, last = 0;
    for (size_t i = 0; i < count; ++i) sum += last = opaque(answer(queries[i] | (last & zero)));
    return sum;
}

struct Pass {
    std::string operation, mode;
    const size_t* queries;
    size_t count;
};

struct Contestant {
    virtual ~Contestant() = default;
    // Its sizes and series, as the reply to `enter` has them.
    virtual std::string describe() const = 0;
    virtual size_t run(const Pass& pass) const = 0;
    virtual size_t words_per_query(const std::string&) const { return 1; }
};

struct Timed {
    uint64_t nanos = 0;
    size_t checksum = 0;
};

// Each slice's queries are fetched before its clock starts, as in src/host/local.rs.
Timed run_in_slices(const Contestant& contestant, const Pass& pass) {
    constexpr size_t slice_size = 8192;
    constexpr size_t list_size = 1024;  // Of repeated queries, as in src/queries.rs.
    const bool repeats = pass.mode == "repeated";
    const size_t words = contestant.words_per_query(pass.operation);
    Timed total;
    for (size_t done = 0; done < pass.count; done += slice_size) {
        const size_t count = std::min(slice_size, pass.count - done), laps = repeats ? count / list_size : 1;
        const Pass slice{pass.operation, pass.mode, pass.queries + (repeats ? 0 : done * words), repeats ? list_size : count};
        [[maybe_unused]] volatile size_t fetched = std::accumulate(slice.queries, slice.queries + slice.count * words, size_t{0});
        const auto start = Clock::now();
        for (size_t lap = 0; lap < laps; ++lap) total.checksum += contestant.run(slice);
        total.nanos += nanos_since(start);
    }
    return total;
}

template <class Vector, class Rank, class Select1, class Select0, bool selects = true>
struct Indexed final : Contestant {
    Vector vector;
    Rank rank;
    Select1 select1;
    Select0 select0;

    // The plain vector takes the bits over; the others read them.
    explicit Indexed(sdsl::bit_vector&& bits)
        : vector(std::move(bits)), rank(&vector), select1(&vector), select0(&vector) {}

    std::string describe() const override {
        const size_t rank_only = sdsl::size_in_bytes(vector) + sdsl::size_in_bytes(rank);
        const size_t without_select0 = rank_only + sdsl::size_in_bytes(select1);
        std::ostringstream out;
        out << " heap=" << without_select0 + sdsl::size_in_bytes(select0)
            << " rank/independent rank/dependent rank/sequential rank/repeated";
        if (selects) {
            out << " without-select0=" << without_select0
                << " select1/independent select1/dependent select1/repeated select0/independent select0/dependent";
        }
        if (std::is_same_v<Vector, sdsl::bit_vector>) out << " rank-only=" << rank_only;
        return out.str();
    }

    // The qualified calls spare SDSL a virtual dispatch. Its selects count from one.
    size_t run(const Pass& pass) const override {
        const auto loop = [&](auto answer) {
            return pass.mode == "dependent" ? dependent(pass.queries, pass.count, answer)
                                            : independent(pass.queries, pass.count, answer);
        };
        if (pass.operation == "rank") return loop([this](size_t i) { return rank.Rank::rank(i); });
        if (pass.operation == "select1") return loop([this](size_t j) { return select1.Select1::select(j + 1); });
        return loop([this](size_t j) { return select0.Select0::select(j + 1); });
    }
};

template <class Vector, bool selects = true>
using WithOwnIndexes = Indexed<Vector, typename Vector::rank_1_type, typename Vector::select_1_type,
                               typename Vector::select_0_type, selects>;
using Plain = Indexed<sdsl::bit_vector, sdsl::rank_support_v<>, sdsl::select_support_mcl<1>,
                      sdsl::select_support_mcl<0>>;
// The default select0 of sd_vector is a binary search; this one has an index.
using Sd = Indexed<sdsl::sd_vector<>, sdsl::rank_support_sd<>, sdsl::select_support_sd<>,
                   sdsl::select_0_support_sd<sdsl::sd_vector<>>>;

struct Built {
    std::unique_ptr<Contestant> contestant;
    uint64_t nanos;
};

// The copy of the input is made before the clock starts.
template <class Structure, class Input>
Built timed_build(Input input) {
    const auto start = Clock::now();
    auto contestant = std::make_unique<Structure>(std::move(input));
    return {std::move(contestant), nanos_since(start)};
}

template <class Input>
using Builders = std::map<std::string, Built (*)(Input)>;

#ifdef WITH_TEXT
#include "text.hpp"
#else
const Builders<std::string> text_builders;
#endif

const Builders<sdsl::bit_vector> builders = {
    {"sdsl-plain", timed_build<Plain>},
    {"sdsl-rrr15", timed_build<WithOwnIndexes<sdsl::rrr_vector<15>>>},
    {"sdsl-rrr63", timed_build<WithOwnIndexes<sdsl::rrr_vector<63>>>},
    {"sdsl-sd", timed_build<Sd>},
    {"sdsl-hyb", timed_build<WithOwnIndexes<sdsl::hyb_vector<>, false>>},
};

class Worker {
    sdsl::bit_vector bits;
    std::string text;
    std::map<std::string, std::unique_ptr<Contestant>> contestants;
    std::string operation;
    std::vector<size_t> queries;

    template <class T>
    static void read_array(T* array, size_t count) {
        if (!std::cin.read(reinterpret_cast<char*>(array), count * sizeof(T))) std::exit(EXIT_FAILURE);
    }

    Built build(const std::string& name) const {
        return builders.count(name) ? builders.at(name)(bits) : text_builders.at(name)(text);
    }

public:
    void answer(std::istringstream request, std::ostream& reply) {
        std::string command, name;
        size_t count = 0;
        request >> command;
        if (command == "load") {
            request >> count;
            bits = sdsl::bit_vector(count, 0);
            read_array(bits.data(), (count + 63) / 64);
            reply << "ok";
        } else if (command == "load-corpus") {
            request >> count;
            text.resize(count);
            read_array(text.data(), count);
            reply << "ok";
        } else if (command == "enter") {
            request >> name;
            if (!builders.count(name) && !text_builders.count(name)) {
                reply << "unable its FM-indexes are measured with SDSL 3 only";
                return;
            }
            if (text.find('\0') != std::string::npos) {
                reply << "unable it cannot index a text with a zero byte";
                return;
            }
            Built built = build(name);
            reply << "ready " << built.nanos << built.contestant->describe();
            contestants[name] = std::move(built.contestant);
        } else if (command == "rebuild") {
            request >> name >> count;
            uint64_t nanos = 0;
            while (count--) nanos += build(name).nanos;
            reply << nanos;
        } else if (command == "queries") {
            request >> operation >> count;
            queries.resize(count);
            read_array(queries.data(), count);
            reply << "ok";
        } else if (command == "turn") {
            request >> name;
            const Contestant& contestant = *contestants.at(name);
            std::string mode;
            for (size_t first; request >> mode >> first >> count;) {
                const uint64_t earlier_faults = faults_so_far();
                const size_t* start = queries.data() + first * contestant.words_per_query(operation);
                const Timed timed = run_in_slices(contestant, {operation, mode, start, count});
                const uint64_t faults = faults_so_far() - earlier_faults;
                reply << timed.nanos << ' ' << timed.checksum << ' ' << faults << ' ';
            }
        } else {
            std::exit(EXIT_FAILURE);
        }
    }
};

}  // namespace

int main() {
#ifdef __APPLE__
    pthread_set_qos_class_self_np(QOS_CLASS_USER_INTERACTIVE, 0);
#endif
    std::ios::sync_with_stdio(false);
    Worker worker;
    for (std::string line; std::getline(std::cin, line);) {
        std::ostringstream reply;
        worker.answer(std::istringstream(line), reply);
        std::cout << reply.str() << std::endl;
    }
}
