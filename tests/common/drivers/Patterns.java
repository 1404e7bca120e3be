// Answers cases with java.util.regex: `verdicts` for tests/dialects, and `spans` for tests/matches.
// The engines.rs of each describes the lines read and written.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

public class Patterns {
    static final String LETTERS = "dimsuxU";
    static final int[] FLAGS = {
        Pattern.UNIX_LINES, Pattern.CASE_INSENSITIVE, Pattern.MULTILINE, Pattern.DOTALL,
        Pattern.UNICODE_CASE, Pattern.COMMENTS, Pattern.UNICODE_CHARACTER_CLASS
    };

    /** A text that can be read only so often, which bounds backtracking. */
    static final class Rationed implements CharSequence {
        final String text;
        int reads = 200_000;

        Rationed(String text) { this.text = text; }
        public int length() { return text.length(); }
        public CharSequence subSequence(int start, int end) { return text.subSequence(start, end); }
        public String toString() { return text; }

        public char charAt(int index) {
            if (--reads < 0) throw new StackOverflowError();
            return text.charAt(index);
        }
    }

    /** The strings of a line of JSON, in order. */
    static List<String> strings(String line) {
        List<String> strings = new ArrayList<>();
        for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
            StringBuilder string = new StringBuilder();
            for (char c; (c = line.charAt(++at)) != '"'; string.append(c)) {
                if (c != '\\') continue;
                c = line.charAt(++at);
                if (c == 'u') c = (char) Integer.parseInt(line.substring(at + 1, (at += 4) + 1), 16);
                else if ("bfnrt".indexOf(c) >= 0) c = "\b\f\n\r\t".charAt("bfnrt".indexOf(c));
            }
            strings.add(string.toString());
        }
        return strings;
    }

    static boolean splits(String text, int at) {
        return at < text.length() && Character.isLowSurrogate(text.charAt(at));
    }

    /** Java also begins matches within a character: see docs/dialects.md. Those are passed over. */
    static boolean findWhole(Matcher matcher, String text) {
        boolean found = matcher.find();
        while (found && splits(text, matcher.start())) found = matcher.find(matcher.start() + 1);
        return found;
    }

    static Boolean verdict(Pattern pattern, String text, boolean isWhole) {
        // For both departures, see docs/dialects.md.
        boolean looksBehind = pattern.pattern().contains("(?<=") || pattern.pattern().contains("(?<!");
        if (looksBehind && text.codePointCount(0, text.length()) < text.length()) return null;
        if (pattern.pattern().contains("\u00DF") && text.contains("\u1E9E")) return null;
        try {
            Matcher matcher = pattern.matcher(new Rationed(text));
            return isWhole ? matcher.matches() : findWhole(matcher, text);
        } catch (StackOverflowError | RuntimeException error) {
            return null;
        }
    }

    static List<List<Integer>> spans(MatchResult match) {
        List<List<Integer>> spans = new ArrayList<>();
        for (int group = 0; group <= match.groupCount(); group++) {
            spans.add(match.start(group) < 0 ? null : List.of(match.start(group), match.end(group)));
        }
        return spans;
    }

    static List<?> found(Pattern pattern, String text) {
        Matcher whole = pattern.matcher(text);
        List<?> all = pattern.matcher(text).results().map(Patterns::spans).toList();
        return List.of(whole.matches() ? List.of(spans(whole)) : List.of(), all.stream().limit(1).toList(), all);
    }

    static String answer(List<String> strings, boolean wantsSpans) {
        int flags = strings.get(3).chars().map(letter -> FLAGS[LETTERS.indexOf(letter)]).sum();
        List<String> texts = strings.subList(5, strings.size());
        Pattern pattern;
        try {
            pattern = Pattern.compile(strings.get(1), flags);
        } catch (PatternSyntaxException error) {
            return "{\"error\": \"" + error.getDescription().replaceAll("[^\\w ]", "?") + "\"}";
        }
        if (wantsSpans) return "{\"found\": " + texts.stream().map(text -> found(pattern, text)).toList() + "}";
        List<Boolean> whole = texts.stream().map(text -> verdict(pattern, text, true)).toList();
        List<Boolean> search = texts.stream().map(text -> verdict(pattern, text, false)).toList();
        return "{\"whole\": " + whole + ", \"search\": " + search + "}";
    }

    public static void main(String[] words) {
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
            .lines()
            .forEach(line -> System.out.println(answer(strings(line), words[0].equals("spans"))));
    }
}
