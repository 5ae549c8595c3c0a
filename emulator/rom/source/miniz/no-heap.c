// The parts of miniz.h that need a heap. Espressif built the ROM's miniz without one, so on a chip they always fail.
#include "rom.h"

int tinfl_decompress_mem_to_callback(void) { return -1; }
bool tdefl_compress_mem_to_output(void) { return false; }
size_t tdefl_compress_mem_to_mem(void) { return 0; }
void mz_free(void *) {}

static inline void *no_block(size_t *size) {
  if (size) *size = 0;
  return NULL;
}

void *tinfl_decompress_mem_to_heap(const void *, size_t, size_t *size) { return no_block(size); }
void *tdefl_compress_mem_to_heap(const void *, size_t, size_t *size) { return no_block(size); }
void *tdefl_write_image_to_png_file_in_memory(const void *, int, int, int, size_t *size) { return no_block(size); }
void *tdefl_write_image_to_png_file_in_memory_ex(const void *, int, int, int, size_t *size) { return no_block(size); }
