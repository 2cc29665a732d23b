export PREFIX ?= $(HOME)/.local
SOLUTION := SpinningTop.Hpc.sln

export DOTNET_NOLOGO := 1
export DOTNET_CLI_TELEMETRY_OPTOUT := 1
export MSBUILDDISABLENODEREUSE := 1

# The SDK's own processes are too short-lived to gain from profiling themselves.
build tool lint solution: export DOTNET_TieredPGO := 0

# The targets share one folder of build outputs.
.NOTPARALLEL:
.PHONY: format formatter build run test fuzz coverage lint install dist tool bench arm paper gallery clean help solution

build: ## Build bin/spintop, optimised; installs no system package
	@bash scripts/build.sh

run: packages-run build ## Install HDF5 if it is missing, build, and compute jobs/concho-spiral.json
	@mkdir -p results
	bin/spintop run jobs/concho-spiral.json -o results/concho-spiral.h5 --overwrite

test: packages-test build lint ## Install what the tests need, lint, and run every test (ARGS="--filter NAME" for some)
	@bash scripts/test.sh $(ARGS)

fuzz: ## Feed the job, formula and shape readers damaged files (CASES=200000 of each kind, SEED=1) in 2 GB of memory
	SPINTOP_TEST_FUZZ_CASES=$(or $(CASES),200000) SPINTOP_TEST_FUZZ_SEED=$(or $(SEED),1) \
		dotnet test tests/SpinningTop.Jobs.Tests --filter Fuzzing --environment DOTNET_GCHeapHardLimit=0x80000000

coverage: packages-run build ## Test the error bars against exact answers (SEED=1, COUNT=600 jobs, FAMILY=all of them)
	dotnet run --project tests/SpinningTop.Coverage --configuration Release -- \
		$(if $(SEED),--seed $(SEED)) $(if $(COUNT),--count $(COUNT)) $(if $(FAMILY),--family $(FAMILY)) $(ARGS)

lint: packages-lint solution formatter ## Check analyzers, formatting, the Python package and shell scripts
	dotnet csharpier check src tests
	@! LC_ALL=C.UTF-8 grep -rnE '^.{131}' src --include='*.cs' || { echo 'error: these lines exceed 130 columns.' >&2; exit 1; }
	dotnet format $(SOLUTION) --verify-no-changes --no-restore
	cd python && /usr/bin/python3 -m flake8 spintop && /usr/bin/python3 -m mypy --cache-dir ../artifacts/mypy spintop
	shellcheck .ci/run $(shell find scripts slurm tests -name '*.sh' -o -name '*.sbatch')

format: formatter ## Lay out the C# as the linter wants it
	dotnet csharpier format src tests

install: build ## Install spintop and its Python package under PREFIX (default ~/.local), free of this folder and .NET
	@bash scripts/install.sh "$$DESTDIR$$PREFIX"
	@bash scripts/link-python.sh "$$DESTDIR$$PREFIX"
	@echo "Installed $$PREFIX/bin/spintop; examples and batch scripts are in $$PREFIX/share/spintop"

dist: build ## Pack that installation as a relocatable tarball in dist/ (RID=linux-arm64 or linux-x64 for that processor)
	@bash scripts/dist.sh $(RID)

tool: ## Pack a .NET tool in dist/
	dotnet pack src/SpinningTop.Cli --configuration Release --output dist --verbosity quiet

bench: packages-bench build ## Measure speed beside the C++ and Numba baselines (ARGS go to the benchmark program)
	dotnet run --project tests/SpinningTop.Benchmarks --configuration Release -- $(ARGS)

arm: packages-arm build ## Compare the bits of the Arm tarball, under an emulator, with those of this x86 machine
	@bash scripts/dist.sh linux-arm64
	@bash tests/Arm/compare.sh $(ARGS)

paper: packages-run build ## Regenerate the paper's results and figures
	@bash scripts/paper.sh $(ARGS)

gallery: packages-run build ## Remake the pictures of docs/gallery.md and docs/tutorial.md (ARGS="gravitaxis" for one)
	@bash scripts/gallery.sh $(ARGS)

clean: ## Remove what was built; results/ stays
	rm -rf artifacts bin dist

help: ## List these targets
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' Makefile | expand -t 9

formatter:
	@dotnet tool restore --verbosity quiet >/dev/null

solution:
	dotnet build $(SOLUTION) --configuration Release --verbosity quiet

packages-%:
	@bash scripts/packages.sh $*
