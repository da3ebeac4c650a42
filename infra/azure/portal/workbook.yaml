# Each query follows events.kql. The portal fills in {TimeRange:…} and {Session:…}.
- title: Pops by outcome
  visualization: barchart
  query: |
    Events
    | where event == 'pop.answered'
    | summarize pops = count() by bin(TimeGenerated, {TimeRange:grain}), outcome = tostring(line.match)

- title: Pop latency by outcome (ms)
  visualization: table
  query: |
    Events
    | where event == 'pop.answered'
    | extend ms = todouble(line.durationMs)
    | summarize pops = count(), p50 = percentile(ms, 50), p95 = percentile(ms, 95), slowest = max(ms)
        by channel = tostring(line.channel), outcome = tostring(line.match)
    | order by pops desc

- title: Pop latency over time (ms)
  visualization: timechart
  query: |
    Events
    | where event == 'pop.answered'
    | extend ms = todouble(line.durationMs)
    | summarize p50 = percentile(ms, 50), p95 = percentile(ms, 95) by bin(TimeGenerated, {TimeRange:grain})

- title: Backlog
  visualization: timechart
  query: |
    Events
    | where event == 'sync.swept'
    | summarize overdueLogs = max(tolong(line.overdue)), oldestMinutes = max(todouble(line.oldestSeconds)) / 60
        by bin(TimeGenerated, {TimeRange:grain})

- title: Artifacts by result
  visualization: table
  query: |
    Events
    | where event in ('artifact.linked', 'artifact.absent', 'artifact.delayed', 'artifact.failed')
    | summarize
        linked = countif(event == 'artifact.linked'),
        absent = countif(event == 'artifact.absent'),
        delays = countif(event == 'artifact.delayed'),
        failed = countif(event == 'artifact.failed')
        by artifact = tostring(line.artifact)

- title: Failures and warnings
  visualization: table
  query: |
    Events
    | where level in ('error', 'warn')
    | extend detail = tostring(line.detail), sessionid = tostring(line.sessionid)
    | summarize times = count(), arg_max(TimeGenerated, sessionid) by level, event, detail
    | project lastSeen = TimeGenerated, level, event, times, detail, sessionid
    | top 200 by lastSeen desc

- title: Timers
  visualization: table
  query: |
    Events
    | where event in ('timer.finished', 'timer.failed')
    | summarize
        lastFinished = maxif(TimeGenerated, event == 'timer.finished'),
        failures = countif(event == 'timer.failed')
        by timer = tostring(line.timer)

# Base64 keeps a quote in the typed id from becoming part of the query.
- title: One call's story (enter its session id above)
  visualization: table
  query: |
    let wanted = trim(' +', base64_decode_tostring('{Session:base64}'));
    Events
    | where isnotempty(wanted) and tostring(line.sessionid) == wanted
    | project TimeGenerated, level, event, OperationName, fields = bag_remove_keys(line, dynamic(['event', 'level', 'sessionid']))
    | order by TimeGenerated asc
