# For `wtwrap run STUDY --out DIR --cluster examples/cluster.yaml`. `wtwrap job-script` shows what it submits.
format: 1
system: slurm
jobs: 10
cores: 32
hours: 8
queue: standard
setup: [module load openfast]
