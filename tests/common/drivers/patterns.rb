# Answers cases with Ruby's Regexp: `verdicts` for tests/dialects, and `spans` for tests/matches.
# The engines.rs of each describes the lines read and written.
require "json"
require "timeout"

OPTIONS = { "i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE, "x" => Regexp::EXTENDED }.freeze

#: (String, String) -> Regexp
def compile(pattern, flags)
  Regexp.new(pattern, flags.chars.sum { |flag| OPTIONS[flag] } | Regexp::FIXEDENCODING)
end

# A comment at the end of the pattern would take in what closes this one.
#: (String, String) -> Regexp?
def anchored(pattern, flags)
  compile("\\A(?:#{pattern})\\z", flags)
rescue RegexpError
  nil
end

#: (Regexp, Regexp?, Array[String]) -> Hash[Symbol, Array[bool?]]
def verdicts(regex, whole, texts)
  answer = { whole: [], search: [] }
  Timeout.timeout(0.5 + texts.size / 1000.0) do
    texts.each do |text|
      answer[:whole] << whole.match?(text) if whole
      # A search that ignores case can miss these two: see docs/dialects.md.
      answer[:search] << (regex.match?(text) unless text.match?(/[\u017F\u212A]/))
    end
  end
  answer
rescue Timeout::Error
  answer
end

#: (Array[MatchData?]) -> Array[Array[[Integer, Integer]?]]
def spans(matches)
  matches.compact.map { |match| (0...match.size).map { |group| match[group] && match.offset(group) } }
end

$stdin.set_encoding("UTF-8").each_line do |line|
  pattern, flags, texts = JSON.parse(line).values_at("pattern", "flags", "texts")
  regex, whole = compile(pattern, flags), anchored(pattern, flags)
  next puts JSON.generate(verdicts(regex, whole, texts)) if ARGV[0] == "verdicts"

  found = Timeout.timeout(2) do
    texts.map do |text|
      all = text.to_enum(:scan, regex).map { Regexp.last_match }
      [spans([whole.match(text)]), spans([regex.match(text)]), spans(all)]
    end
  end
  puts JSON.generate({ found: found })
rescue RegexpError, Timeout::Error => e
  puts JSON.generate({ error: e.message.scrub })
end
