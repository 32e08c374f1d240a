#!/bin/sh
# One part of an instance for each task of a Slurm job array. split.sh submits it:
#
#   sbatch --array=1-N scripts/slurm/part.sbatch LIST TIMEOUT PARTS
#
# Task n solves the part on line n of the file LIST. If that takes more than TIMEOUT, it
# splits the part into PARTS. If it finds a mapping, it makes LIST.mapped and ends the job.
#
#SBATCH --job-name=verify-part
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -eu

if [ $# != 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
	echo "usage: sbatch --array=1-N part.sbatch LIST TIMEOUT PARTS" >&2
	exit 2
fi
verify=${VERIFY:-verify}
part=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$1")
stem=${part%.json}
[ ! -e "$1.mapped" ] && [ ! -e "$stem/manifest.json" ] || exit 0

# Not every cluster confines a task to the cores that it asked for.
export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-1}"
trap times EXIT
status=0
"$verify" solve "$part" --timeout "$2" --out "$stem.result.json" || status=$?
case $status in
0)
	: >"$1.mapped"
	scancel "$SLURM_ARRAY_JOB_ID"
	;;
1) ;;
3)
	rm -rf -- "$stem" # what an earlier try left half written
	"$verify" split "$part" --parts "$3" --out "$stem"
	;;
*) exit "$status" ;;
esac
