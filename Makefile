.PHONY: build
build:
	dotnet publish src/SpinningTop.Cli -c Release -o bin
