#include "util/nearest.h"

/// Longer words are not compared: nobody types them.
enum { LONGEST = 80 };

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static bool same(SvText a, size_t i, SvText b, size_t j) {
  return sv_text_equals_caseless(sv_text_slice(a, i - 1, i), sv_text_slice(b, j - 1, j));
}

/// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
static size_t edit_distance(SvText a, SvText b) {
  size_t rows[3][LONGEST + 1] = {{0}};
  for (size_t i = 0; i <= a.length; ++i) {
    size_t*       row   = rows[i % 3];
    const size_t* above = rows[(i + 2) % 3];
    row[0]              = i;
    for (size_t j = 1; j <= b.length; ++j) {
      row[j] = i ? least(least(above[j], row[j - 1]) + 1, above[j - 1] + !same(a, i, b, j)) : j;
      if (i > 1 && j > 1 && same(a, i, b, j - 1) && same(a, i - 1, b, j)) {
        row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
  }
  return rows[a.length % 3][b.length];
}

void sv_nearest_consider(SvNearest* nearest, SvText known) {
  if (known.length > LONGEST || nearest->word.length > LONGEST) {
    return;
  }
  const size_t distance = edit_distance(nearest->word, known);
  if (distance <= 1 + nearest->word.length / 3 &&
      (!nearest->best.length || distance < nearest->distance)) {
    nearest->best     = known;
    nearest->distance = distance;
  }
}
