// The estimator as a C++11 class that owns its memory, returns its beats and throws its errors.
#include <pep/pep.h>

#include <cstdio>
#include <exception>
#include <stdexcept>
#include <vector>

namespace {

void check(pep_status status) {
    if (status != PEP_OK) {
        throw std::runtime_error(pep_status_string(status));
    }
}

class Estimator {
  public:
    explicit Estimator(const pep_config &config) : memory_(pep_estimator_size(&config)) {
        if (const char *problem = pep_config_problem(&config)) {
            throw std::invalid_argument(problem);
        }
        check(pep_estimator_init(&estimator_, memory_.data(), memory_.size(), &config));
    }
    // A copy would point into the original's memory.
    Estimator(const Estimator &) = delete;
    Estimator &operator=(const Estimator &) = delete;

    std::vector<pep_beat> push(const std::vector<float> &ecg, const std::vector<float> &wave) {
        check(ecg.size() == wave.size() ? PEP_OK : PEP_ERROR_ARGUMENT);
        std::vector<pep_beat> beats;
        // noexcept, since an exception must not pass through C.
        const auto keep = [](const pep_beat *beat, void *context) noexcept {
            static_cast<std::vector<pep_beat> *>(context)->push_back(*beat);
        };
        check(pep_estimator_push(estimator_, ecg.data(), wave.data(), ecg.size(), keep, &beats));
        return beats;
    }

  private:
    std::vector<unsigned char> memory_;
    pep_estimator *estimator_ = nullptr;
};

const int RATE_HZ = 500;

void simulate(std::vector<float> &ecg, std::vector<float> &scg) {
    const pep_simulator_config person = pep_simulator_config_defaults(RATE_HZ);
    std::vector<unsigned char> memory(pep_simulator_size(&person));
    pep_simulator *simulator = nullptr;
    check(pep_simulator_init(&simulator, memory.data(), memory.size(), &person));
    pep_simulator_output output{};
    output.ecg = ecg.data();
    output.scg = scg.data();
    check(pep_simulator_pull(simulator, &output, ecg.size(), nullptr, nullptr));
}

} // namespace

int main() try {
    std::vector<float> ecg(60 * RATE_HZ);
    std::vector<float> scg(ecg.size());
    simulate(ecg, scg);

    Estimator estimator(pep_config_defaults(PEP_SENSOR_SCG, RATE_HZ));
    std::vector<double> peps_ms;
    for (const pep_beat &beat : estimator.push(ecg, scg)) {
        peps_ms.push_back(static_cast<double>(beat.pep_ms));
    }
    std::printf("%zu beats, median PEP %.0f ms\n", peps_ms.size(),
                pep_quantile(peps_ms.data(), peps_ms.size(), 0.5));
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
