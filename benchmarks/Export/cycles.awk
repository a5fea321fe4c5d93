# Counts the cycles of one call on a Cortex-M0+ with no wait states and the fast multiplier, since QEMU keeps no time.
# The first file is objdump's listing, and the second QEMU's log of each instruction that ran. The timings are those of
# Arm's Cortex-M0+ Technical Reference Manual.
function address(text) {
  sub(/^ *0*/, "", text)
  sub(/:$/, "", text)
  return text
}

BEGIN { FS = "\t" }

FNR == NR {
  if ($0 ~ "<" function_name ">:$") entry = address(substr($0, 1, 8))
  if (NF < 3) next
  at = address($1)
  after[previous] = at
  previous = at
  if ($3 ~ /^(push|pop|ldm|stm)/) cost[at] = 1 + split(substr($4, index($4, "{")), registers, ",") + 2 * ($4 ~ /pc/)
  else if ($3 ~ /^(ldr|str)/) cost[at] = 2
  else if ($3 == "bl") cost[at] = 2
  else cost[at] = 1
  is_return[at] = $3 == "pop"
  next
}

{
  split($0, fields, "/")
  at = address(fields[2])
  if (at == entry && resume == "") resume = after[last]
  else if (resume != "") {
    # A jump refills the pipeline, which takes one more cycle.
    cycles += cost[last] + (at != after[last] && !is_return[last])
    if (at == resume) exit
  }
  last = at
}

END { print cycles }
