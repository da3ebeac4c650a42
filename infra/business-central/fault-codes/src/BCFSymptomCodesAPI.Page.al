namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

page 71601 "BCF Symptom Codes API"
{
    PageType = API;
    Caption = 'Symptom Codes';
    APIPublisher = 'bcdialer';
    APIGroup = 'faultCodes';
    APIVersion = 'v1.0';
    EntityName = 'symptomCode';
    EntitySetName = 'symptomCodes';
    SourceTable = "Symptom Code";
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
                field(symptomCode; Rec.Code) { }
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
