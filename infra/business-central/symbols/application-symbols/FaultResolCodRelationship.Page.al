namespace Microsoft.Service.Maintenance;

using Microsoft.Service.Document;

page 5930 "Fault/Resol. Cod. Relationship"
{
    PageType = Worksheet;
    SourceTable = "Fault/Resol. Cod. Relationship";

    layout
    {
        area(Content)
        {
            repeater(Control1)
            {
                field(Description; Rec.Description) { ApplicationArea = Service; }
            }
        }
    }

    [IntegrationEvent(false, false)]
    local procedure OnUpdateOriginalRecordOnBeforeServItemLineModify(FaultResolCodRelationship: Record "Fault/Resol. Cod. Relationship"; var ServiceItemLine: Record "Service Item Line")
    begin
    end;

    [IntegrationEvent(false, false)]
    local procedure OnUpdateOriginalRecordOnBeforeServInvLineModify(FaultResolCodRelationship: Record "Fault/Resol. Cod. Relationship"; var ServiceLine: Record "Service Line")
    begin
    end;
}
