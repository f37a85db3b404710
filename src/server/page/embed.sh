#!/bin/sh
# Writes the C table of server/page_files.h, with the contents of the files that are named.
set -eu

echo '#include "server/page_files.h"'
index=0
for file; do
  bytes=$(od -An -v -tu1 "$file")
  echo "static const unsigned char file${index}[] = {"
  echo "$bytes" | sed 's/[0-9][0-9]*/&,/g'
  echo '};'
  index=$((index + 1))
done

echo 'const SvPageFile sv_page_files[] = {'
index=0
for file; do
  echo "  {\"${file##*/}\", {(const char*)file$index, sizeof(file$index)}},"
  index=$((index + 1))
done
echo '  {NULL, {NULL, 0}}};'
