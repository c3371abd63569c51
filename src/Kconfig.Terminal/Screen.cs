using System.Runtime.InteropServices;
using Terminal.Gui.App;
using Terminal.Gui.Drawing;
using Terminal.Gui.Drivers;
using Terminal.Gui.Input;
using Terminal.Gui.ViewBase;
using Terminal.Gui.Views;

namespace Kconfig.MenuConfig;

/// <summary>Joins an <see cref="Editor"/> to the terminal.</summary>
internal sealed partial class Screen(Editor editor, Painter painter) : Runnable
{
    private const int DoubleEscapeMilliseconds = 250;

    private static readonly (PosixSignal Signal, int Number)[] EndingSignals =
        [(PosixSignal.SIGHUP, 1), (PosixSignal.SIGINT, 2), (PosixSignal.SIGQUIT, 3), (PosixSignal.SIGTERM, 15)];

    private readonly Lock answering = new();
    private long lastEscape;
    private int? signal;
    private volatile bool suspends;

    /// <summary>
    /// Returns null once the user has left, or the number of a signal that has come. The terminal is as it was in
    /// either case.
    /// </summary>
    public int? Show()
    {
        using var watch = new Timer(_ => LeaveIfHungUp(), null, 200, 200);
        using var continuing = JobControl.KeepModesOnContinue();
        while (true)
        {
            RunOnTerminal();
            if (!suspends || signal is not null || editor.Farewell is not null)
                return signal;
            suspends = false;
            JobControl.Suspend();
        }
    }

    protected override bool OnDrawingContent(DrawContext? context)
    {
        painter.Forget();
        Paint(App!.Driver!);
        return true;
    }

    protected override bool OnMouseEvent(Mouse mouse)
    {
        if (mouse.IsWheel)
            Answer(() => editor.Press(mouse.Flags.HasFlag(MouseFlags.WheeledDown) ? "Down" : "Up"));
        else if (mouse.Flags.HasFlag(MouseFlags.LeftButtonReleased))
            Answer(() => editor.Click(mouse.ScreenPosition.X, mouse.ScreenPosition.Y));
        return true;
    }

    protected override bool OnPaste(string text)
    {
        Answer(() => editor.Paste(text));
        return true;
    }

    // Each turn takes the terminal afresh: its modes and its size may have changed while the shell had it.
    private void RunOnTerminal()
    {
        var handlers = EndingSignals.Select(ending => Catch(ending.Signal, ending.Number)).ToList();
        using var stopping = JobControl.OnStopSignal(() => suspends = true);
        using var application = Application.Create();
        Application.MaximumIterationsPerSecond = 250;
        application.Init(DriverRegistry.Names.ANSI);
        // The terminal's own palette suits its background.
        application.Driver!.Force16Colors = true;
        // Or the library hides the cursor again at every turn of its loop, which floods a slow connection.
        application.Iteration += (_, _) => application.Driver.SetCursorNeedsUpdate(false);
        application.Driver.SetCursor(new Cursor());
        application.Keyboard.KeyDown += (_, key) =>
        {
            key.Handled = true;
            string? name = NameOf(key);
            if (name is "C-z" && JobControl.IsAvailable)
                suspends = true;
            else if (name is not null && !IsSecondEscape(name))
                Answer(() => editor.Press(name));
        };
        application.AddTimeout(TimeSpan.FromMilliseconds(50), () =>
        {
            if (signal is not null || suspends)
                application.RequestStop();
            else if (editor.IsBusy)
                Answer(() => { });
            return true;
        });
        application.Run(this);
        handlers.ForEach(handler => handler.Dispose());
    }

    private PosixSignalRegistration Catch(PosixSignal ending, int number) =>
        PosixSignalRegistration.Create(ending, context =>
        {
            context.Cancel = true;
            signal = number;
        });

    private static string? NameOf(Key key) => key.NoShift.KeyCode switch
    {
        KeyCode.Tab => key.IsShift ? "BackTab" : "Tab",
        KeyCode.CursorUp => "Up",
        KeyCode.CursorDown => "Down",
        KeyCode.CursorLeft => "Left",
        KeyCode.CursorRight => "Right",
        KeyCode.Enter or KeyCode.Esc or KeyCode.Backspace or KeyCode.Delete
            or KeyCode.Home or KeyCode.End or KeyCode.PageUp or KeyCode.PageDown
            or (>= KeyCode.F1 and <= KeyCode.F12) => key.NoShift.KeyCode.ToString(),
        (KeyCode.J | KeyCode.CtrlMask) or (KeyCode.Enter | KeyCode.CtrlMask) => "Enter",
        KeyCode.Backspace | KeyCode.CtrlMask => "Backspace",
        _ when key.IsCtrl => key.NoCtrl.AsRune is { Value: > 0 } letter ? $"C-{letter}" : null,
        _ => !key.IsAlt && key.AsRune is { Value: >= ' ' } typed ? typed.ToString() : null,
    };

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsTerminal(int descriptor);

    // The library's reader would spin for ever on a terminal that has gone.
    // There is nothing to restore, and the edits are on disk.
    private void LeaveIfHungUp()
    {
        if (OperatingSystem.IsWindows() || IsTerminal(0) == 1)
            return;
        _ = answering.TryEnter(TimeSpan.FromSeconds(2));
        Environment.Exit(129);
    }

    // In mconf it takes two to go back one level.
    private bool IsSecondEscape(string name)
    {
        long now = Environment.TickCount64;
        bool isSoonAfter = now - lastEscape < DoubleEscapeMilliseconds;
        bool isSecond = name == "Esc" && isSoonAfter && !editor.Preferences.KconfiglibKeys;
        lastEscape = name == "Esc" && !isSecond ? now : 0;
        return isSecond;
    }

    // Drawing through the view would send the whole screen for every key.
    private void Answer(Action act)
    {
        using var held = answering.EnterScope();
        if (editor.Farewell is not null)
            return;
        act();
        if (editor.Farewell is not null)
        {
            App!.RequestStop();
            return;
        }
        var driver = App!.Driver!;
        var clip = driver.Clip;
        driver.Clip = new Region(driver.Screen);
        Paint(driver);
        driver.Refresh();
        driver.Clip = clip;
        editor.Idle();
    }

    private void Paint(IDriver driver) => painter.Paint(driver, editor.Draw(driver.Cols, driver.Rows));
}
