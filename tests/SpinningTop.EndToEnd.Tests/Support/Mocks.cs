namespace SpinningTop.EndToEnd.Tests.Support;

public static class Mocks
{
    /// <summary>Puts a shell script ahead of any command of that name, for what a site has and the test cluster cannot.</summary>
    public static void Mock(this Workspace workspace, string command, string script)
    {
        string folder = Directory.CreateDirectory(workspace["mocks"]).FullName;
        workspace.Run("chmod", "+x", workspace.Write($"mocks/{command}", $"#!/bin/sh\n{script}\n")).Succeeds();
        workspace.Variables["PATH"] = $"{folder}:{Environment.GetEnvironmentVariable("PATH")}";
    }
}
