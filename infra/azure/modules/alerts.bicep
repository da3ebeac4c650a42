param location string
param tags object
param workspaceId string
param emails string[]

@description('The settings in use. An alert about an optional feature is on only when its setting is among them.')
param settingNames string[]

type Alert = {
  name: string
  description: string
  severity: int
  every: string
  window: string
  splitBy: string?
  needs: string?
  query: string
}

var events = loadTextContent('../portal/events.kql')
var alerts Alert[] = loadYamlContent('../portal/alerts.yaml')

resource operators 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: 'bc-dialer-operators'
  location: 'global'
  tags: tags
  properties: {
    enabled: true
    groupShortName: 'bc-dialer'
    emailReceivers: [
      for (email, index) in emails: { name: 'operator-${index}', emailAddress: email, useCommonAlertSchema: true }
    ]
  }
}

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: alert.name
    location: location
    tags: tags
    kind: 'LogAlert'
    properties: {
      displayName: 'bc-dialer: ${alert.name}'
      description: alert.description
      // Switched off rather than left out, because a deployment never removes a resource.
      enabled: alert.?needs == null || contains(settingNames, alert.?needs ?? '')
      severity: alert.severity
      scopes: [workspaceId]
      evaluationFrequency: alert.every
      windowSize: alert.window
      autoMitigate: true
      // A new workspace may not have the table yet.
      skipQueryValidation: true
      actions: { actionGroups: [operators.id] }
      criteria: {
        allOf: [
          {
            query: '${events}${alert.query}'
            timeAggregation: 'Count'
            operator: 'GreaterThan'
            threshold: 0
            dimensions: alert.?splitBy == null ? [] : [{ name: alert.splitBy!, operator: 'Include', values: ['*'] }]
            failingPeriods: { numberOfEvaluationPeriods: 1, minFailingPeriodsToAlert: 1 }
          }
        ]
      }
    }
  }
]
