#!/usr/bin/env bash
# Runs the kernels' tests at each vector width that this processor has, and with no vector instructions at all.
set -euo pipefail

dotnet build tests/Solver.Tests --verbosity quiet

test_with() {
    echo "$1"
    dotnet test tests/Solver.Tests --no-build --environment "$1" --environment "RSGAME_EXPECTED_LANES=$2" \
        --filter 'ArithmeticTests|MatrixGameTests|ShapleyOperatorTests|WeightStageGameTests|AverageTests|ChainTests' | tail -n 20
}

test_with DOTNET_EnableHWIntrinsic=0 2
test_with DOTNET_MaxVectorTBitWidth=128 2
if grep -q avx2 /proc/cpuinfo; then
    test_with DOTNET_MaxVectorTBitWidth=256 4
fi
if grep -q avx512_vbmi /proc/cpuinfo; then
    test_with DOTNET_MaxVectorTBitWidth=512 8
fi
