namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

page 71605 "BCF Fault Resolutions API"
{
    PageType = API;
    Caption = 'Fault Resolutions';
    APIPublisher = 'bcdialer';
    APIGroup = 'faultCodes';
    APIVersion = 'v1.0';
    EntityName = 'faultResolution';
    EntitySetName = 'faultResolutions';
    SourceTable = "Fault/Resol. Cod. Relationship";
    ODataKeyFields = SystemId;
    DelayedInsert = true;
    Editable = false;
    InsertAllowed = false;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(id; Rec.SystemId) { Editable = false; }
                field(faultAreaCode; Rec."Fault Area Code") { }
                field(symptomCode; Rec."Symptom Code") { }
                field(faultCode; Rec."Fault Code") { }
                field(resolutionCode; Rec."Resolution Code") { }
                field(serviceItemGroupCode; Rec."Service Item Group Code") { }
                field(description; Rec.Description) { }
                field(faqId; Rec."BCF FAQ Id") { }
                field(status; Rec."BCF Status") { }
                field(faqCreatedAt; Rec."BCF FAQ Created At") { }
                field(faqModifiedAt; Rec."BCF FAQ Modified At") { }
                field(lastSyncedAt; Rec."BCF Last Synced At") { }
            }
        }
    }
}
