#!/bin/sh
# Stands in for a git that keeps its refs in reftable. Each repository that it makes has the stubs of that format in
# .git, and its real HEAD and refs in .git/reftable, where only this script looks. REAL_GIT is the git that it wraps.

hide_refs() (
  cd "$1/.git" 2>/dev/null && [ ! -d reftable ] || exit 0
  mkdir reftable
  for name in HEAD refs packed-refs logs; do
    if [ -e $name ]; then mv $name reftable/; fi
  done
  for name in objects config index info hooks FETCH_HEAD; do ln -s ../$name reftable/$name; done
  echo 'ref: refs/heads/.invalid' >HEAD
  mkdir refs
  echo 'this repository uses the reftable format' >refs/heads
)

case " $* " in
*" init "*)
  "$REAL_GIT" "$@" && hide_refs .
  exit
  ;;
*" clone "*)
  for folder; do :; done
  "$REAL_GIT" "$@" && hide_refs "$folder"
  exit
  ;;
esac

top=$PWD
while [ -n "$top" ] && [ ! -d "$top/.git/reftable" ]; do top=${top%/*}; done
[ -n "$top" ] || exec "$REAL_GIT" "$@"
export GIT_DIR="$top/.git/reftable" GIT_WORK_TREE="$top"

case " $* " in
*" rev-parse "*)
  # A path that git gives must not lead to the hidden files.
  answer=$("$REAL_GIT" "$@")
  code=$?
  [ -z "$answer" ] || printf '%s\n' "$answer" | sed 's|\.git/reftable|.git|'
  exit $code
  ;;
esac
exec "$REAL_GIT" "$@"
