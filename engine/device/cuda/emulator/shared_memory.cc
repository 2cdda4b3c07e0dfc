#include "engine/device/cuda/emulator/shared_memory.h"

#include <elf.h>
#include <link.h>

#include <bit>
#include <cstring>
#include <fstream>
#include <span>
#include <string_view>
#include <vector>

#include "engine/device/cuda/emulator/pages.h"

namespace h2bem::cuda_emulator {
namespace {

struct Variable {
  std::span<unsigned char> bytes;
  bool in_use = false;  // Whether the running kernel uses it.
};

template <typename T>
std::vector<T> Read(std::ifstream& file, uint64_t offset, uint64_t bytes) {
  std::vector<T> items(bytes / sizeof(T));
  file.seekg(offset).read(reinterpret_cast<char*>(items.data()), bytes);
  return items;
}

uintptr_t LoadAddress() {
  uintptr_t address = 0;
  // The program comes first.
  dl_iterate_phdr(
      [](dl_phdr_info* object, size_t, void* result) {
        *static_cast<uintptr_t*>(result) = object->dlpi_addr;
        return 1;
      },
      &address);
  return address;
}

std::vector<Variable> FindVariables() {
  std::ifstream file("/proc/self/exe", std::ios::binary);
  const Elf64_Ehdr header = Read<Elf64_Ehdr>(file, 0, sizeof(Elf64_Ehdr))[0];
  const auto sections = Read<Elf64_Shdr>(file, header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
  std::vector<Variable> variables;
  for (const Elf64_Shdr& section : sections) {
    if (section.sh_type != SHT_SYMTAB) continue;
    const Elf64_Shdr& strings = sections[section.sh_link];
    const auto names = Read<char>(file, strings.sh_offset, strings.sh_size);
    for (const Elf64_Sym& symbol : Read<Elf64_Sym>(file, section.sh_offset, section.sh_size)) {
      if (ELF64_ST_TYPE(symbol.st_info) != STT_OBJECT || symbol.st_size == 0) continue;
      // Guard variables and ASan's indicators bear the tag too, after another prefix.
      const std::string_view name = &names[symbol.st_name];
      if (!name.starts_with("_Z") || name.starts_with("_ZGV")) continue;
      if (name.find("B11cuda_shared") == std::string_view::npos) continue;
      // A variable that no code writes may have become a constant.
      if ((sections[symbol.st_shndx].sh_flags & SHF_WRITE) == 0) continue;
      // NOLINTNEXTLINE(performance-no-int-to-ptr): a symbol's value is a number.
      auto* address = reinterpret_cast<unsigned char*>(LoadAddress() + symbol.st_value);
      variables.push_back({{address, symbol.st_size}});
    }
  }
  return variables;
}

bool IsPoisoned(std::span<const unsigned char> bytes) {
  return bytes[0] == kPoison && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0;
}

}  // namespace

void PoisonSharedMemory(uint64_t blocks_run) {
  static auto& variables = *new std::vector<Variable>(FindVariables());
  // Most variables belong to other kernels, so look for this kernel's ever more seldom.
  const bool search = blocks_run == 0 || std::has_single_bit(blocks_run);
  for (Variable& variable : variables) {
    if (search && !variable.in_use) variable.in_use = !IsPoisoned(variable.bytes);
    if (variable.in_use) std::memset(variable.bytes.data(), kPoison, variable.bytes.size());
    if (blocks_run == 0) variable.in_use = false;
  }
}

}  // namespace h2bem::cuda_emulator
