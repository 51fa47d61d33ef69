#include "divsol/kernels/target.hpp"

#define DIVSOL_QUOTE(text) #text
#define DIVSOL_NAME(isa) DIVSOL_QUOTE(isa)

namespace divsol::DIVSOL_ISA {

extern const Kernels kTable;
const Kernels kTable{DIVSOL_NAME(DIVSOL_ISA),
                     count_strip,
                     count_common,
                     list_bits,
                     jaccard_row,
                     weigh_strip,
                     weighted_row,
                     mark_at_most,
                     mark_similar,
                     keep_between,
                     list_least,
                     decay,
                     subtract_product,
                     subtract_combination,
                     lay_out_tour,
                     sweep_rows};

}  // namespace divsol::DIVSOL_ISA
