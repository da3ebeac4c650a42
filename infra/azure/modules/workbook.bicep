param location string
param tags object
param workspaceId string

type Panel = {
  title: string
  visualization: 'table' | 'timechart' | 'barchart'
  query: string
}

var events = loadTextContent('../portal/events.kql')
var panels Panel[] = loadYamlContent('../portal/workbook.yaml')

var dayMs = 86400000

// The numbers are the workbook format's own: item type 9 holds parameters and 3 a query; parameter type 4 is a time
// range and 1 is text.
var inputs = {
  type: 9
  name: 'inputs'
  content: {
    version: 'KqlParameterItem/1.0'
    style: 'pills'
    parameters: [
      {
        id: guid('TimeRange')
        version: 'KqlParameterItem/1.0'
        name: 'TimeRange'
        label: 'Time range'
        type: 4
        isRequired: true
        value: { durationMs: dayMs }
        typeSettings: {
          allowCustom: true
          selectableValues: map([dayMs / 24, dayMs, 7 * dayMs, 30 * dayMs], durationMs => { durationMs: durationMs })
        }
      }
      { id: guid('Session'), version: 'KqlParameterItem/1.0', name: 'Session', label: 'Session id', type: 1, value: '' }
    ]
  }
}

var queries = map(panels, panel => {
  type: 3
  name: panel.title
  content: {
    version: 'KqlItem/1.0'
    title: panel.title
    query: '${events}${panel.query}'
    visualization: panel.visualization
    size: 0
    queryType: 0
    resourceType: 'microsoft.operationalinsights/workspaces'
    timeContextFromParameter: 'TimeRange'
  }
})

resource workbook 'Microsoft.Insights/workbooks@2023-06-01' = {
  name: guid(resourceGroup().id, 'bc-dialer')
  location: location
  tags: tags
  kind: 'shared'
  properties: {
    displayName: 'bc-dialer'
    category: 'workbook'
    sourceId: workspaceId
    serializedData: string({
      version: 'Notebook/1.0'
      items: concat([inputs], queries)
      fallbackResourceIds: [workspaceId]
    })
  }
}
