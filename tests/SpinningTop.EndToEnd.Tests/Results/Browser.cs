using System.Net;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

/// <summary>Opens a report in headless Chromium and lets a script use it as a reader would.</summary>
internal static class Browser
{
    private const string Harness = """
        <script>
        const all = selector => [...document.querySelectorAll(selector)];
        const one = selector => document.querySelector(selector);
        const text = selector => one(selector).textContent;
        const names = () => all("#asked figure, #figures figure").map(figure => figure.dataset.name).join(" ");
        const expect = (truth, what) => { if (!truth) faults.push(what); };
        function set(selector, value, event) {
          one(selector).value = value;
          one(selector).dispatchEvent(new Event(event));
        }
        function eachQuantity() {
          for (const option of all("#sweep-controls select")[0].options) {
            set("#sweep-controls select", option.value, "change");
            const drawn = one("#sweep").innerHTML + one("#points").innerHTML;
            expect(!/NaN|Infinity|undefined|null/.test(drawn), `${option.value} is drawn`);
          }
        }
        try { STEPS } catch (error) { faults.push(error.stack); }
        expect(performance.getEntriesByType("resource").length === 0, "nothing is fetched");
        document.documentElement.replaceChildren(`Faults: ${faults.join("; ")}.`);
        </script>
        """;

    private const string Recorder = """
        <script>
        const faults = [];
        addEventListener("error", event => faults.push(event.message));
        addEventListener("securitypolicyviolation", event => faults.push(event.blockedURI));
        </script>
        """;

    /// <summary>Fails if the page raises an error, fetches anything, or disappoints an <c>expect</c> of the steps.</summary>
    public static void Check(Workspace work, string page, string steps, string fragment = "")
    {
        string driven = work.Write(
            "driven.html",
            File.ReadAllText(work[page])
                .Replace("<header>", $"{Recorder}<header>")
                .Replace("</body>", $"{Harness.Replace("STEPS", steps)}</body>")
        );
        string[] flags =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            $"--user-data-dir={work["profile"]}",
            "--window-size=1400,1000",
            // Chromium refuses to run as root inside its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        string dom = WebUtility.HtmlDecode(
            work.Run(Find(), [.. flags, "--dump-dom", new Uri(driven).AbsoluteUri + fragment]).Succeeds().Output
        );
        Assert.True(dom.Contains("\">Faults: ."), dom[..Math.Min(dom.Length, 3000)]);
    }

    private static string Find()
    {
        string? found = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(':')
            .SelectMany(folder =>
                ((string[])["chromium", "chromium-browser", "google-chrome"]).Select(name => Path.Join(folder, name))
            )
            .FirstOrDefault(File.Exists);
        Skip.If(found is null, "Chromium is not on the PATH.");
        return found;
    }
}
